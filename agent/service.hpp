#pragma once

#include <atomic>
#include <list>
#include <mutex>
#include <optional>

#include "agent/pipeline.hpp"
#include "exporters/routes.hpp"
#include "exporters/server.hpp"
#include "runtime/wakeup.hpp"
#include "runtime/worker.hpp"

namespace foreload {

/// The running agent: the pipeline, its threads and its listeners. Destroying it stops them.
class Service {
 public:
  /// Throws Error if it cannot start.
  Service(const Config& config, const Log& log);
  ~Service();
  Service(const Service&) = delete;
  Service& operator=(const Service&) = delete;

  /// Goes on under a new config, with its connections still open. The addresses and the state
  /// directory stay as they are. If it throws Error, it goes on under the old one.
  void reload(const Config& config);

  /// Returns what `use` makes of the newest snapshot and the time. Readers take turns, as the
  /// snapshot's buffer serves one at a time; the threads that sample and model never wait for them.
  template <class Use>
  auto read(Use use) {
    const std::scoped_lock turn(clients_);
    const Snapshot& snapshot = pipeline_.snapshots.latest();
    return use(snapshot, BootClock::now());
  }

  [[nodiscard]] const JobBook& jobs() const { return pipeline_.jobs; }

  /// Throws as `Inbox::post` does.
  void post(const PostedSample& sample);

  [[nodiscard]] const std::optional<Address>& http_address() const { return http_address_; }
  [[nodiscard]] const std::optional<Address>& agent_check_address() const {
    return agent_check_address_;
  }

  /// HAProxy keeps the last weight that it heard for as long as the agent is away. So if it has
  /// been asking, this answers the neutral weight for long enough to be heard, and then returns.
  void take_leave();

 private:
  void guard(const Config& config, Tls tls);
  void listen(const Config& config);
  std::string answer_agent_check(const Snapshot& snapshot, Instant now);
  void start_threads();
  void start_feed(Feed& feed);
  void start_history();
  void stop_threads();

  /// For the history's work, whose failure is no reason to stop sampling and steering.
  void survive(const char* work, const std::function<void()>& step) const;

  Log log_;
  Pipeline pipeline_;
  Wakeup frames_waiting_;
  std::mutex clients_;
  Routes routes_;
  Server server_;
  std::optional<Address> http_address_;
  std::optional<Address> agent_check_address_;
  std::atomic<Instant> checked_at_{Instant::min()};
  std::atomic<bool> leaving_ = false;
  std::list<Worker> workers_;
};

}  // namespace foreload
