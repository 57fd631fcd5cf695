#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "exporters/fields.hpp"

namespace foreload {

/// Writes Prometheus's text format. Series are added in any order, and each family is written in
/// one piece. A series waits as 16 bytes, since a scrape can have hundreds of thousands.
class Exposition {
 public:
  /// A list of labels, which is written once and shared by its series.
  enum class LabelSet : std::uint32_t { none };

  LabelSet with(LabelSet labels, std::string_view name, std::string_view value);
  LabelSet label(std::string_view name, std::string_view value) {
    return with(LabelSet::none, name, value);
  }

  /// Leaves out what is unknown. `unit` is the signal's, for the metrics that are in it.
  /// The metric must outlast this.
  void add(const Metric& metric, LabelSet labels, const FieldValue& value, Unit unit = Unit::value);

  /// Adds each of the fields that has a metric and passes `wanted`. Text becomes a label, on a
  /// series of 1.
  template <class Subject, class Wanted>
  void add_fields(Fields<Subject> fields, const Subject& subject, LabelSet labels, Unit unit,
                  Wanted wanted) {
    for (const Field<Subject>& field : fields) {
      if (field.metric.name.empty() || !wanted(field.metric)) continue;
      const FieldValue value = field.read(subject);
      if (const auto* const text = std::get_if<std::string>(&value)) {
        add(field.metric, with(labels, field.key, *text), 1.0);
      } else {
        add(field.metric, labels, value, unit);
      }
    }
  }

  template <class Subject>
  void add_fields(Fields<Subject> fields, const Subject& subject, LabelSet labels = {}) {
    add_fields(fields, subject, labels, Unit::value, [](const Metric&) { return true; });
  }

  [[nodiscard]] std::string text();

 private:
  struct Row {
    LabelSet labels;
    double value;
  };

  struct Family {
    const Metric* metric;
    Unit unit;
    std::string name;
    std::vector<Row> rows{};
  };

  Family& family(const Metric& metric, Unit unit);
  [[nodiscard]] std::string_view text_of(LabelSet labels) const;

  std::vector<Family> families_;
  std::size_t last_family_ = 0;
  std::string labels_;                         ///< every set, as `a="1",b="2"`
  std::vector<std::size_t> label_ends_{0, 0};  ///< set `i` is from element `i` to element `i + 1`
};

}  // namespace foreload
