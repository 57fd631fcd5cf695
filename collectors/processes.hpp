#pragma once

#include <map>
#include <memory>
#include <string>

#include "collectors/collector.hpp"

struct pids_info;

namespace foreload {

/// `process_cpu` and `process_memory` of named groups of processes, in one scan through libproc2.
/// That library reads only /proc, wherever `--procfs` points.
class ProcessCollector final : public Collector {
 public:
  /// `patterns` are shell patterns for programs' names, by the name of their group.
  explicit ProcessCollector(const std::map<std::string, std::string>& patterns);

  [[nodiscard]] std::string_view name() const override { return "processes"; }
  void read(Seconds elapsed) override;
  void report(std::vector<Reading>& readings) const override;

 private:
  struct Group {
    std::string pattern;
    Reading cpu;
    Reading memory;
  };
  struct Release {
    void operator()(pids_info* scanner) const;
  };

  std::vector<Group> groups_;
  std::unique_ptr<pids_info, Release> scanner_;
};

}  // namespace foreload
