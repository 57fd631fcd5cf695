#include "core/stats/two_samples.hpp"

#include "core/stats/distributions.hpp"
#include "core/stats/summary.hpp"

namespace foreload {
namespace {

double count(std::span<const double> values) {
  return static_cast<double>(values.size());
}

}  // namespace

TestResult t_test(std::span<const double> a, std::span<const double> b) {
  if (a.size() < 2 || b.size() < 2) return {};
  const double doubt_a = variance_of(a) / count(a);
  const double doubt = doubt_a + variance_of(b) / count(b);
  const double t = (mean_of(a) - mean_of(b)) / std::sqrt(doubt);
  if (!std::isfinite(t)) return {t, std::isnan(t) ? NAN : 0};
  const double share = doubt_a / doubt;
  const double freedom =
      1 / (share * share / (count(a) - 1) + (1 - share) * (1 - share) / (count(b) - 1));
  return {t, 2 * student_tail(std::abs(t), freedom)};
}

TestResult f_test(std::span<const double> a, std::span<const double> b) {
  if (a.size() < 2 || b.size() < 2) return {};
  const double f = variance_of(a) / variance_of(b);
  if (!std::isfinite(f)) return {f, std::isnan(f) ? NAN : 0};
  const double above = fisher_tail(f, count(a) - 1, count(b) - 1);
  return {f, 2 * std::min(above, 1 - above)};
}

TestResult wilcoxon_test(std::span<const double> a, std::span<const double> b) {
  std::vector<double> differences;
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (a[i] != b[i]) differences.push_back(a[i] - b[i]);
  }
  if (differences.empty()) return {};
  const auto size = [](double difference) { return std::abs(difference); };
  std::ranges::sort(differences, {}, size);

  const double n = count(differences);
  double variance = n * (n + 1) * (2 * n + 1) / 24;
  double positive_ranks = 0;
  for (auto first = differences.begin(); first != differences.end();) {
    const auto tied = std::ranges::equal_range(differences, size(*first), {}, size);
    const double ties = count(tied);
    const double rank = static_cast<double>(first - differences.begin()) + (ties + 1) / 2;
    for (const double difference : tied) positive_ranks += difference > 0 ? rank : 0;
    variance -= (ties * ties * ties - ties) / 48;
    first = tied.end();
  }
  const double excess = std::max(0.0, std::abs(positive_ranks - n * (n + 1) / 4) - 0.5);
  return {positive_ranks, 2 * normal_tail(excess / std::sqrt(variance))};
}

}  // namespace foreload
