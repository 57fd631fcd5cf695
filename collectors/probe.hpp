#pragma once

#include "collectors/collector.hpp"
#include "core/http/client.hpp"

namespace foreload {

/// Fetches a URL as a client would, and measures it as Thio and Karunasekera do. When the fetch
/// fails, or the status is not 2xx, `probe_success` is 0 and the other signals have a gap.
class ProbeCollector final : public Collector {
 public:
  /// Throws Error.
  ProbeCollector(const std::string& name, const Endpoint& target, std::size_t max_bytes);

  [[nodiscard]] std::string_view name() const override { return name_; }
  void read(Seconds elapsed) override;
  void report(std::vector<Reading>& readings) const override;
  [[nodiscard]] bool needs_baseline() const override { return false; }
  void set_stop_token(const std::stop_token& stop) override { stop_ = stop; }

 private:
  void measure();

  std::string name_;
  HttpClient client_;
  Call call_;
  std::stop_token stop_;
  Reading latency_;
  Reading transfer_rate_;
  Reading throughput_;
  Reading success_;
};

}  // namespace foreload
