#include <algorithm>
#include <utility>
#include <vector>

#include "core/stats/delay_line.hpp"
#include "trackers/predictors/online/registry.hpp"

namespace foreload {
namespace {

constexpr std::size_t max_points = 32;
constexpr double max_gamma = 1000;

/// `tar:q=5,m=3,gamma=1`: trend-aware regression. Casolari, Andreolini and Colajanni (2008).
///
/// `m` trend values, `q` steps apart, give slopes `a[j] = (l[i-j*q] - l[i-(j+1)*q]) / q`. Their
/// weights halve with each `j` and sum to 1. The forecast is `l[i] + gamma * k * sum(w[j] * a[j])`.
class Tar final : public OnlinePredictor {
 public:
  /// `reaches` holds `gamma * k` for each horizon.
  Tar(std::size_t q, std::size_t m, std::vector<double> reaches)
      : q_(q), reaches_(std::move(reaches)), trends_((m - 1) * q + 1) {}

  void learn(const Observation& now) override {
    trends_.push(now.trend);
    slope_ = 0;
    if (!trends_.full()) return;

    double weight = 1;
    double total_weight = 0;
    for (std::size_t age = 0; age + q_ < trends_.size(); age += q_, weight /= 2) {
      slope_ += weight * (trends_.ago(age) - trends_.ago(age + q_)) / static_cast<double>(q_);
      total_weight += weight;
    }
    slope_ /= total_weight;
  }

  [[nodiscard]] double forecast(std::size_t horizon) const override {
    return trends_.ago(0) + reaches_[horizon] * slope_;
  }

  void reset() override { trends_.clear(); }

 private:
  std::size_t q_;
  std::vector<double> reaches_;
  DelayLine<double> trends_;
  double slope_ = 0;
};

/// The paper prints `gamma = k / q` and then multiplies by `k` again. Read literally that is far
/// worse than it reports, so the default is 1.
double gamma_for(Spec& spec, const std::string& written, double k, double q) {
  if (written == "literal") return k / q;
  if (written == "damped") return std::min(1.0, q / k);
  const auto gamma = to_number<double>(written);
  if (gamma && *gamma >= -max_gamma && *gamma <= max_gamma) return *gamma;
  spec.reject("gamma", fmt::format("literal, damped or a number within ±{}", max_gamma));
}

}  // namespace

std::unique_ptr<OnlinePredictor> make_tar(Spec& spec, HorizonSteps horizons) {
  const auto q = spec.count("q", 1, OnlinePredictor::max_window).value_or(5);
  const auto m = spec.count("m", 2, max_points).value_or(3);
  const auto gamma = spec.text("gamma").value_or("1");
  std::vector<double> reaches;
  for (const std::size_t steps : horizons) {
    const auto k = static_cast<double>(steps);
    reaches.push_back(gamma_for(spec, gamma, k, static_cast<double>(q)) * k);
  }
  return std::make_unique<Tar>(q, m, std::move(reaches));
}

}  // namespace foreload
