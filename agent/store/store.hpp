#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <mutex>
#include <optional>

#include "agent/store/history_file.hpp"
#include "core/runtime/clock.hpp"
#include "core/runtime/descriptor.hpp"
#include "core/runtime/log.hpp"

namespace foreload {

/// The history file as a running agent uses it. Only the store thread writes, and the fit thread
/// reads in turn with it. A failure is logged once and never thrown, and the file is tried again at
/// a later write. Until then it is still read, if that is possible.
class Store {
 public:
  using Work = std::function<void(Database&)>;

  /// With no directory, nothing is kept.
  Store(std::filesystem::path directory, std::function<Instant()> clock, Log log);

  [[nodiscard]] bool is_wanted() const { return !directory_.empty(); }

  // None blocks.
  [[nodiscard]] std::uint64_t openings() const { return openings_; }
  [[nodiscard]] bool is_failing() const { return failing_; }
  [[nodiscard]] std::uint64_t failures() const { return failures_; }

  /// Opens the file now, if it is not open for writing. Returns a number that changes whenever it
  /// has been opened, since others may have changed it meanwhile; empty if it cannot be written.
  std::optional<std::uint64_t> make_writable();

  // Each says whether the work was done.
  bool read(const Work& work);
  bool write(const Work& work);

  /// Gives up the file and the directory. No later work is done.
  void close();

 private:
  void reopen_if_due(std::chrono::seconds since_last_try);
  void open();
  void replace_damaged(const std::string& reason);
  bool attempt(const Work& work);
  void fail(std::string_view cause);

  std::filesystem::path directory_;
  std::filesystem::path file_;
  std::function<Instant()> clock_;
  Log log_;

  std::mutex mutex_;
  Descriptor directory_lock_;
  std::optional<Database> database_;
  bool writable_ = false;
  bool closed_ = false;
  std::atomic<std::uint64_t> openings_ = 0;
  Instant opened_at_;
  std::atomic<bool> failing_ = false;
  std::atomic<std::uint64_t> failures_ = 0;
};

}  // namespace foreload
