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

/// A long series of your own, with the answers that `foreload forecast`, `size` and `plan` give.
/// It starts no thread and reads no clock: each horizon begins at the newest sample. Each answer
/// fits the history afresh. One thread may use it at a time.
class FORELOAD_API History {
 public:
  using Time = std::chrono::system_clock::time_point;
  using Seconds = std::chrono::duration<double>;

  /// A level, such as a disk, is full when one sample reaches its limit. A load, such as a CPU, is
  /// full when a five-minute mean does.
  enum class Kind : std::uint8_t { level, load };

  struct Options {
    Kind kind = Kind::level;
    std::optional<Seconds> step;  ///< as `--step`; by default the samples' own spacing
    std::string predictor = "auto";
    double level = 0.9;  ///< the share of outcomes that the bounds cover
    std::optional<std::string>
        timezone;  ///< whose clocks the rhythms follow; by default the system's
    Seconds keep = std::chrono::hours(24 * 7 * 32);  ///< older samples are dropped
  };

  /// The forecast of one step's mean.
  struct Point {
    Time time;  ///< when the step begins
    double value = 0;
    double lower = 0;
    double upper = 0;
  };

  /// The highest value from now until the horizon.
  struct Peak {
    double value = 0;  ///< the median
    double upper = 0;  ///< at the level 0.9 it holds 95% of the time
  };

  /// A time is empty if it is beyond the horizon.
  struct TimeLeft {
    std::optional<Seconds> likely;
    std::optional<Seconds> earliest;
    std::optional<Seconds> latest;
    std::optional<double> chance;  ///< within the horizon; empty if the history is too short
  };

  History();
  explicit History(const Options& options);
  History(History&& other) noexcept;
  History& operator=(History&& other) noexcept;
  ~History();

  /// Samples may come in any order. A value that is not finite is a gap.
  void add(Time time, double value);
  void add(double unix_seconds, double value);

  /// Empty before the first value.
  [[nodiscard]] std::vector<Point> forecast(Seconds horizon) const;

  /// Empty until the history is a tenth as long as the horizon.
  [[nodiscard]] std::optional<Peak> peak(Seconds horizon) const;

  [[nodiscard]] TimeLeft time_to(double capacity, Seconds horizon) const;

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
