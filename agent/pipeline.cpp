#include "agent/pipeline.hpp"

#include "config/resolve.hpp"
#include "core/text/error.hpp"

namespace foreload {

Pipeline::Pipeline(const Config& config, const Clocks& clocks, const Log& log)
    : clocks_(clocks),
      log_(log),
      zone_(zone_of(config)),
      sources{config},
      store(config.state_dir, clocks.boot, log),
      recorder(queues, store, log),
      models(snapshots, queues, recorder, clocks, log),
      writer(queues, store, clocks, log),
      fits(queues, store, clocks),
      jobs(store, snapshots.from_jobs, {config.jobs, config.level(), zone_}, clocks),
      runs(jobs, queues.for_store) {
  apply(prepare(config));
}

Sources Pipeline::prepare(Config config) const {
  check_horizons(config);  // the one check that a flag can undo after the file has passed it
  config.state_dir = sources.config.state_dir;
  return make_sources(config, sources, posts, clocks_, log_);
}

void Pipeline::apply(Sources next) {
  if (next.config.timezone != sources.config.timezone) zone_ = zone_of(next.config);
  sources = std::move(next);
  const Config& config = sources.config;

  std::vector<std::string> queried;
  queried.reserve(config.queries.size());
  for (const auto& query : config.queries) queried.push_back(query.first);
  posts->configure(config.posted_limit, std::move(queried));
  fits.set_zone(zone_);
  fits.set_sysfs(config.sysfs);
  writer.configure(config.history);
  jobs.configure({config.jobs, config.level(), zone_});
  queues.for_store.notify();
  models.configure(sources, zone_);
}

void Pipeline::flush() {
  writer.work();
  recorder.send_to_store();
  writer.work();
  jobs.follow_store();
  runs.work();
  store.close();
}

// A wrong TZ is no reason for a node to go unwatched.
std::shared_ptr<const Zone> Pipeline::zone_of(const Config& config) const {
  auto zone = std::make_shared<const Zone>(config.timezone);
  try {
    (void)zone->time_of_day(0);
    return zone;
  } catch (const Error&) {
    log_(Severity::warning, "TZ names no known zone, so times of day are in UTC; set timezone");
    return std::make_shared<const Zone>("UTC");
  }
}

}  // namespace foreload
