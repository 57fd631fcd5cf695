#pragma once

#include <atomic>
#include <map>
#include <mutex>
#include <optional>

#include "agent/model_pacer.hpp"
#include "agent/pipeline.hpp"
#include "core/http/server.hpp"
#include "core/runtime/worker.hpp"
#include "exporters/routes.hpp"

namespace foreload {

/// The running agent: the pipeline, its threads and its listeners.
///
/// Neither a reload nor the destructor waits long for a thread that does I/O or fits. One that is
/// stuck is abandoned, and so each shares the ownership of all that it uses.
class Service {
 public:
  /// Opens the ports, but starts no thread. Throws Error if it cannot.
  Service(const Config& config, const Log& log);
  ~Service();
  Service(const Service&) = delete;
  Service& operator=(const Service&) = delete;

  /// `tidy` is called on the fit thread, once it has come to rest after a round of fits.
  void start(std::function<void()> tidy = [] {});

  /// Goes on under a new config, restarting only the feeds that have changed. The addresses and the
  /// state directory stay as they are. If it throws Error, it goes on under the old one.
  void reload(const Config& config);

  /// Returns what `use` makes of the newest snapshot and the time. Readers take turns, as the
  /// snapshot's buffer serves one at a time; the threads that sample and model never wait for them.
  /// Without `catch_up`, the snapshot may lack the frames that are waiting.
  template <class Use>
  auto read(Use use, bool catch_up = true) {
    const std::scoped_lock lock(readers_);
    if (catch_up) pacer_->catch_up();
    const Snapshot& snapshot = pipeline_->snapshots.latest();
    return use(snapshot, BootClock::now());
  }

  [[nodiscard]] const JobTable& jobs() const { return pipeline_->jobs; }

  /// Throws as `PostQueue::post` does.
  void post(const PostedSample& sample) { pipeline_->posts->post({&sample, 1}, BootClock::now()); }

  [[nodiscard]] const std::optional<Address>& http_address() const { return http_address_; }
  [[nodiscard]] const std::optional<Address>& agent_check_address() const {
    return agent_check_address_;
  }

  /// HAProxy keeps the last weight that it heard for as long as the agent is away. So if it has
  /// been asking, this answers the neutral weight for long enough to be heard, and then returns.
  void announce_stop();

 private:
  void set_access(const Config& config, Tls tls);
  void listen(const Config& config);
  std::string answer_agent_check(const Snapshot& snapshot, Instant now);

  void start_models();

  /// Starts a thread for each of the pipeline's sources that has none.
  void start_sources();

  /// Ends the threads of all sources but these.
  void stop_sources_except(const Sources& kept, Instant deadline);

  ClosableLog log_;
  std::shared_ptr<Pipeline> pipeline_;
  std::shared_ptr<ModelPacer> pacer_ = std::make_shared<ModelPacer>();
  std::mutex readers_;
  Routes routes_;
  std::shared_ptr<Server> server_;
  std::optional<Address> http_address_;
  std::optional<Address> agent_check_address_;
  std::atomic<Instant> checked_at_{Instant::min()};
  std::atomic<Instant> stopping_since_{Instant::max()};

  std::map<const void*, Worker> source_workers_;  ///< by their feed or scanner
  std::optional<Worker> model_worker_;
  std::optional<Worker> store_worker_;
  std::optional<Worker> fit_worker_;
  std::optional<Worker> network_worker_;
};

}  // namespace foreload
