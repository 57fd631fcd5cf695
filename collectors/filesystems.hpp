#pragma once

#include <sys/statvfs.h>

#include <map>

#include "collectors/collector.hpp"
#include "collectors/kernel_file.hpp"
#include "collectors/mounts.hpp"
#include "core/runtime/blocking_call.hpp"

namespace foreload {

/// `filesystem_used` and `filesystem_inodes_used`, with the capacities that `df` shows: what is
/// used, and what is still available to others than root. A mount that does not answer is a gap and
/// a failure, and the others go on. One that is out of reach is a gap and a notice, or a failure if
/// the config names it.
class FilesystemCollector final : public Collector {
 public:
  FilesystemCollector(const std::filesystem::path& procfs, std::vector<std::string> patterns,
                      std::size_t limit);

  static bool supported(const std::filesystem::path& procfs);

  [[nodiscard]] std::string_view name() const override { return "filesystems"; }
  void read(Seconds elapsed) override;
  void report(std::vector<Reading>& readings) const override;
  [[nodiscard]] bool needs_baseline() const override { return false; }
  [[nodiscard]] std::size_t omitted() const override { return omitted_; }
  [[nodiscard]] std::string_view notice() const override { return notice_; }
  void set_stop_token(const std::stop_token& stop) override { stop_ = stop; }

 private:
  struct Answer {
    struct statvfs blocks;
    int error;
  };

  struct Filesystem {
    ChosenMount mount;
    std::string obstacle;  ///< why it is out of reach; empty if it is not
    Reading used;
    Reading inodes;  ///< without a capacity where there is no fixed number, as on btrfs
    BlockingCall<Answer> call;
  };

  void follow_mounts();

  /// False if the mount does not answer.
  bool measure(const std::string& point, Filesystem& filesystem) const;

  KernelFile mountinfo_;
  std::vector<std::string> patterns_;
  std::size_t limit_;
  std::size_t omitted_ = 0;
  std::string seen_;                               ///< the text that `filesystems_` was chosen from
  std::map<std::string, Filesystem> filesystems_;  ///< by mount point
  std::string notice_;
  std::stop_token stop_;
};

}  // namespace foreload
