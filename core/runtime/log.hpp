#pragma once

#include <functional>
#include <memory>
#include <string_view>

namespace foreload {

enum class Severity { info, warning, error };

/// Receives one line at a time, from any thread but a sampler's.
using Log = std::function<void(Severity, std::string_view)>;

/// Logs to standard error, with the priority prefix that the journal reads if it is listening.
Log standard_error_log();

/// Passes each line on to another log only the first time.
Log without_repeats(Log log);

/// Passes lines on to another log until it is closed. Closing one copy closes all, so that a thread
/// which has been abandoned cannot call a log whose owner has gone.
class ClosableLog {
 public:
  explicit ClosableLog(Log log);

  void operator()(Severity severity, std::string_view message) const;
  void close();

 private:
  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace foreload
