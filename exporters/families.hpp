#pragma once

#include <fmt/core.h>
#include <prometheus/text_serializer.h>

#include <algorithm>
#include <optional>

#include "signals/signal.hpp"

namespace foreload {

using MetricLabels = std::vector<prometheus::ClientMetric::Label>;

struct Metric {
  std::string_view name;  ///< without the prefix, and without the unit if that is the signal's
  std::string_view help;
};

/// Gathers series into families, since the format wants each family in one piece.
class Families {
 public:
  void add(const Metric& metric, const MetricLabels& labels, std::optional<double> value,
           std::optional<Unit> unit = std::nullopt) {
    if (!value) return;
    prometheus::ClientMetric& series = family(metric, unit).metric.emplace_back();
    series.label = labels;
    series.gauge.value = series.counter.value = *value;
  }

  [[nodiscard]] std::string text() {
    std::ranges::sort(families_, {}, &prometheus::MetricFamily::name);
    return prometheus::TextSerializer().Serialize(families_);
  }

 private:
  prometheus::MetricFamily& family(const Metric& metric, std::optional<Unit> unit) {
    const std::pair key(&metric, unit);
    const auto index = static_cast<std::size_t>(std::ranges::find(keys_, key) - keys_.begin());
    if (index == keys_.size()) {
      keys_.push_back(key);
      families_.push_back({.name = unit ? fmt::format("foreload_{}_{}", metric.name, name_of(*unit))
                                        : fmt::format("foreload_{}", metric.name),
                           .help = std::string(metric.help),
                           .type = metric.name.ends_with("_total") ? prometheus::MetricType::Counter
                                                                   : prometheus::MetricType::Gauge,
                           .metric = {}});
    }
    return families_[index];
  }

  std::vector<std::pair<const Metric*, std::optional<Unit>>> keys_;
  std::vector<prometheus::MetricFamily> families_;
};

inline MetricLabels with(MetricLabels labels, std::string_view name, std::string_view value) {
  labels.push_back({std::string(name), std::string(value)});
  return labels;
}

}  // namespace foreload
