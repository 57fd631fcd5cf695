#pragma once

#include <atomic>
#include <map>
#include <optional>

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

  void start();

  /// Goes on under a new config, restarting only the feeds that have changed. The addresses and the
  /// state directory stay as they are. If it throws Error, it goes on under the old one.
  void reload(const Config& config);

  /// What the agent publishes. It may be read from any thread.
  [[nodiscard]] std::shared_ptr<Snapshots> snapshots() const {
    return {pipeline_, &pipeline_->snapshots};
  }
  [[nodiscard]] NodeStatus status() const { return pipeline_->snapshots.status.get(); }

  /// Throws as `PostQueue::post` does.
  void post(const PostedSample& sample) { pipeline_->posts->post({&sample, 1}, BootClock::now()); }

  [[nodiscard]] const std::optional<Address>& http_address() const { return http_address_; }
  [[nodiscard]] const std::optional<Address>& agent_check_address() const {
    return agent_check_address_;
  }

 private:
  void set_access(const Config& config, Tls tls);
  void listen(const Config& config);
  Response answer(const Request& request);
  void queue_render(const Request& request, const Reply& reply);
  Response note_refused_read(const Request& request, Response response);
  [[nodiscard]] std::string answer_agent_check() const;

  void start_models();

  /// Starts a thread for each of the pipeline's sources that has none.
  void start_sources();

  /// Ends the threads of all sources but these.
  void stop_sources_except(const Sources& kept, Instant deadline);

  ClosableLog log_;
  std::shared_ptr<Pipeline> pipeline_;
  std::shared_ptr<const Wakeup> for_models_ = std::make_shared<const Wakeup>();
  Routes routes_;
  std::shared_ptr<Server> server_;
  Wakeup for_render_;
  TaskQueue renders_{for_render_};
  std::optional<Address> http_address_;
  std::optional<Address> agent_check_address_;
  std::atomic<int> waiting_reads_ = 0;
  std::atomic<Instant> log_refusal_at_{Instant::min()};

  std::map<const void*, Worker> source_workers_;  ///< by their feed or scanner
  std::optional<Worker> model_worker_;
  std::optional<Worker> store_worker_;
  std::optional<Worker> fit_worker_;
  std::optional<Worker> render_worker_;
  std::optional<Worker> network_worker_;
};

}  // namespace foreload
