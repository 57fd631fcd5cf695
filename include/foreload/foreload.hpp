#pragma once

// foreload inside another program. This header needs no other package.
// A wrong spec, option or config throws std::runtime_error, whose message names the cause.

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#define FORELOAD_API __attribute__((visibility("default")))

namespace foreload {

/// A forecast of the trend. Its bounds and skill are empty until a forecast has come due.
struct Prediction {
  double trend = 0;  ///< now
  double value = 0;  ///< at the horizon
  std::optional<double> lower;
  std::optional<double> upper;
  std::optional<double> skill;  ///< one minus recent error over that of the best naive guess
};

/// The agent's models, for a series of your own. It starts no thread and reads no clock, and one
/// thread may use it at a time.
class FORELOAD_API Forecaster {
 public:
  struct Options {
    std::string tracker = "ema";
    std::string predictor = "auto";
    std::vector<std::size_t> horizons{30};  ///< in steps
    double level = 0.9;                     ///< the share of outcomes that the bounds cover
  };

  Forecaster();
  explicit Forecaster(const Options& options);
  Forecaster(Forecaster&& other) noexcept;
  Forecaster& operator=(Forecaster&& other) noexcept;
  ~Forecaster();

  /// One step. NaN is a gap. It does not allocate.
  void add(double value);

  /// For one of the horizons in the options. Empty before the first value and after a long gap.
  [[nodiscard]] std::optional<Prediction> forecast(std::size_t horizon) const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

/// Under overload, `low` is refused first, and `high` only if refusing all the rest is not enough.
enum class Priority : std::uint8_t { low, normal, high };

/// The whole agent, on threads of its own, until it is destroyed. It installs no signal handler,
/// and any thread may call any method.
class FORELOAD_API Agent {
 public:
  struct Load {
    std::string_view state;      ///< warming, ok, busy, overloaded or stale; a constant
    int weight = 0;              ///< from 1 to 100
    std::optional<double> load;  ///< a share of capacity; empty while unknown
  };

  /// `config` is the text of a config file. Nothing listens unless it has `listen` or
  /// `agent_check`. `log` is called from the agent's threads and must not throw; without one,
  /// lines go to standard error.
  explicit Agent(std::string_view config = {}, std::function<void(std::string_view)> log = {});
  Agent(Agent&& other) noexcept;
  Agent& operator=(Agent&& other) noexcept;
  ~Agent();

  [[nodiscard]] Load load() const;

  /// Whether to serve a request, as `/v1/admit` would answer.
  [[nodiscard]] bool admit(Priority priority);
  [[nodiscard]] bool admit();  ///< at `normal` priority

  /// The first predictor's forecast for a signal such as `cpu` or `cgroup_cpu:web`, at one of the
  /// config's horizons. Empty while the signal has no trend. From an hour ahead, the trend is the
  /// five-minute mean.
  [[nodiscard]] std::optional<Prediction> forecast(std::string_view signal,
                                                   std::chrono::milliseconds horizon) const;

  /// Adds a sample of your own, as `POST /v1/samples` does. False if a limit leaves no room for it.
  bool post(std::string_view signal, double value);

  /// The text of `/metrics`, to serve with your own.
  [[nodiscard]] std::string metrics() const;

  /// The HTTP port, if it listens.
  [[nodiscard]] std::optional<std::uint16_t> port() const;

 private:
  friend class AgentCollectable;

  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace foreload
