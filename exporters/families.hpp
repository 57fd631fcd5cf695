#pragma once

#include <fmt/core.h>
#include <prometheus/text_serializer.h>

#include <algorithm>
#include <optional>

#include "exporters/fields.hpp"

namespace foreload {

using MetricLabels = std::vector<prometheus::ClientMetric::Label>;

inline MetricLabels with(MetricLabels labels, std::string_view name, std::string_view value) {
  labels.push_back({std::string(name), std::string(value)});
  return labels;
}

/// Gathers series into families, since the format wants each family in one piece.
class Families {
 public:
  /// Leaves out what is unknown. `unit` is the signal's, for the metrics that are in it.
  void add(const Metric& metric, const MetricLabels& labels, const FieldValue& value,
           Unit unit = Unit::value) {
    const auto add_number = [&]<class Number>(const Number& number) {
      if constexpr (std::is_arithmetic_v<Number>) {
        auto& series = family(metric, metric.in_signal_unit ? std::optional(unit) : std::nullopt)
                           .metric.emplace_back();
        series.label = labels;
        series.gauge.value = series.counter.value = static_cast<double>(number);
      }
    };
    std::visit(add_number, value);
  }

  /// Adds each of the fields that has a metric. Text becomes a label, on a series of 1.
  template <class Subject>
  void add_fields(Fields<Subject> fields, const Subject& subject, const MetricLabels& labels = {},
                  Unit unit = Unit::value) {
    for (const Field<Subject>& field : fields) {
      if (field.metric.name.empty()) continue;
      const FieldValue value = field.read(subject);
      if (const auto* const text = std::get_if<std::string>(&value)) {
        add(field.metric, with(labels, field.key, *text), 1.0);
      } else {
        add(field.metric, labels, value, unit);
      }
    }
  }

  [[nodiscard]] std::string text() {
    std::ranges::sort(families_, {}, &prometheus::MetricFamily::name);
    return prometheus::TextSerializer().Serialize(families_);
  }

 private:
  prometheus::MetricFamily& family(const Metric& metric, std::optional<Unit> unit) {
    const std::pair key(metric.name, unit);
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

  std::vector<std::pair<std::string_view, std::optional<Unit>>> keys_;
  std::vector<prometheus::MetricFamily> families_;
};

}  // namespace foreload
