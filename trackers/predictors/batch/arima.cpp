#include <array>
#include <optional>

#include "core/stats/sarima.hpp"
#include "core/stats/unit_root.hpp"
#include "trackers/predictors/batch/gapless.hpp"
#include "trackers/predictors/batch/registry.hpp"

namespace foreload {
namespace {

constexpr std::size_t steps_per_parameter = 5;

/// The values that one of the six orders may take.
struct Choice {
  std::size_t least = 0;
  std::size_t most = 0;
};

/// p, d and q, and then the seasonal three.
using Choices = std::array<Choice, 6>;

std::vector<SarimaOrder> orders_among(const Choices& choices, std::size_t period) {
  std::vector<SarimaOrder> orders;
  std::array<std::size_t, 6> o{};
  std::ranges::transform(choices, o.begin(), &Choice::least);
  for (std::size_t digit = 0; digit < o.size();) {
    orders.push_back({{o[0], o[1], o[2]}, {o[3], o[4], o[5]}, period});
    for (digit = 0; digit < o.size() && ++o[digit] > choices[digit].most; ++digit)
      o[digit] = choices[digit].least;
  }
  return orders;
}

bool can_be_fitted(const SarimaOrder& order, std::size_t steps) {
  const bool seasonal = order.seasonal.p + order.seasonal.d + order.seasonal.q > 0;
  const std::size_t seasons = seasonal ? order.period * (1 + order.seasonal.q) : 0;
  return steps > order.lead_in() + steps_per_parameter * order.parameters() &&
         (!seasonal || (order.period > 1 && steps >= order.lead_in() + seasons));
}

/// The order with the best AIC among the choices; a random walk if the series is too short for any.
class BestArima final : public GaplessPredictor {
 public:
  BestArima(Choices choices, Seconds period, bool test_for_d)
      : choices_(choices), period_(period), test_for_d_(test_for_d) {}

 private:
  [[nodiscard]] Curve extend(std::span<const double> x,
                             const ForecastRequest& request) const override {
    Choices choices = choices_;
    if (test_for_d_) choices[1] = phillips_perron_test(x).p < 0.05 ? Choice{0, 0} : Choice{1, 1};

    std::optional<Sarima> best;
    for (const SarimaOrder& order : orders_among(choices, request.steps_in(period_))) {
      if (!can_be_fitted(order, x.size())) continue;
      Sarima model(x, order);
      if (!best || model.aic() < best->aic()) best = std::move(model);
    }
    if (!best) best = Sarima(x, {.plain = {.d = 1}});
    return with_normal_bounds(best->forecast(request.steps), best->standard_errors(request.steps),
                              request.level);
  }

  Choices choices_;
  Seconds period_;
  bool test_for_d_;
};

/// The key's value if it is given, and otherwise any up to `max_tried`.
Choice choice_of(Spec& spec, std::string_view key, std::size_t most, std::size_t max_tried) {
  const auto given = spec.count(key, 0, most);
  return {given.value_or(0), given.value_or(max_tried)};
}

}  // namespace

/// `arima`, with any of `p`, `d` and `q` fixed. As in the paper, the Phillips-Perron test gives
/// `d`.
std::unique_ptr<BatchPredictor> make_batch_arima(Spec& spec) {
  const Choices choices{choice_of(spec, "p", 5, 2), choice_of(spec, "d", 2, 1),
                        choice_of(spec, "q", 5, 2)};
  return std::make_unique<BestArima>(choices, Seconds(), choices[1].least != choices[1].most);
}

/// `arima:d=0`.
std::unique_ptr<BatchPredictor> make_arma(Spec& spec) {
  const Choices choices{choice_of(spec, "p", 5, 2), Choice{}, choice_of(spec, "q", 5, 2)};
  return std::make_unique<BestArima>(choices, Seconds(), false);
}

/// `sarima:period=1d`, with any of `p`, `d`, `q` and the seasonal `sp`, `sd`, `sq` fixed.
std::unique_ptr<BatchPredictor> make_sarima(Spec& spec) {
  const Choices choices{choice_of(spec, "p", 5, 1),  choice_of(spec, "d", 2, 1),
                        choice_of(spec, "q", 5, 1),  choice_of(spec, "sp", 2, 1),
                        choice_of(spec, "sd", 1, 1), choice_of(spec, "sq", 2, 1)};
  return std::make_unique<BestArima>(choices, period_in(spec), false);
}

}  // namespace foreload
