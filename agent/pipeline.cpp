#include "agent/pipeline.hpp"

namespace foreload {

Pipeline::Pipeline(const Config& config, const Clocks& clocks, const Log& log)
    : archive(config.state_dir, clocks.boot, log),
      recorder(mail, archive),
      scribe(mail, archive, clocks, log),
      outlooks(mail, archive, clocks),
      jobs(archive),
      runs(jobs, mail.for_store),
      models(snapshots, recorder, log),
      clocks_(clocks),
      log_(log) {
  reconfigure(config);
}

void Pipeline::reconfigure(const Config& config) {
  config.check_horizons();  // the one check that a flag can undo after the file has passed it
  const bool same_interval = !feeds.empty() && config.interval == config_.interval;
  const Schedule schedule =
      same_interval ? feeds.front()->schedule() : Schedule{clocks_.boot(), config.interval};
  // A scan can block, and during a reload nothing else runs.
  auto new_inventory = inventory && inventory->sysfs() == config.sysfs
                           ? inventory
                           : std::make_shared<InventoryFeed>(config.sysfs);
  Feeds new_feeds = make_samplers(config, schedule, clocks_, *new_inventory, inbox, feeds);
  std::ranges::move(make_query_feeds(config, config_, feeds, clocks_, log_),
                    std::back_inserter(new_feeds));
  const auto zone =
      !feeds.empty() && config.timezone == config_.timezone ? jobs.models().zone : zone_of(config);

  if (!feeds.empty()) models.drain();
  jobs.configure({config.jobs, config.level, zone});
  outlooks.configure(config.long_models());
  scribe.configure(config.history);
  inbox.limit_signals(config.posted_limit);
  std::vector<std::string> queried;
  queried.reserve(config.queries.size());
  for (const auto& query : config.queries) queried.push_back(query.first);
  inbox.reserve_names(std::move(queried));
  models.configure(config, new_feeds, zone,
                   clocks_.wall() - Seconds(clocks_.boot().time_since_epoch()).count());
  feeds = std::move(new_feeds);
  inventory = std::move(new_inventory);
  config_ = config;
}

void Pipeline::flush() {
  runs.work();
  scribe.work();
  recorder.send_all();
  scribe.work();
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
