#include "exporters/exposition.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace foreload {
namespace {

/// As in `-2.2250738585072014e-308`.
constexpr std::size_t max_number_length = 24;

void append_number(std::string& text, double value) {
  if (std::isfinite(value)) {
    std::array<char, max_number_length> digits{};
    text.append(digits.data(), fmt::format_to(digits.data(), FMT_COMPILE("{}"), value));
  } else if (std::isnan(value)) {
    text += "NaN";
  } else {
    text += value > 0 ? "+Inf" : "-Inf";
  }
}

void append_escaped(std::string& text, std::string_view value) {
  for (const char c : value) {
    if (c == '\\' || c == '"' || c == '\n') text += '\\';
    text += c == '\n' ? 'n' : c;
  }
}

}  // namespace

Exposition::LabelSet Exposition::with(LabelSet labels, std::string_view name,
                                      std::string_view value) {
  if (labels != LabelSet::none) labels_.append(text_of(labels)) += ',';
  labels_.append(name).append("=\"");
  append_escaped(labels_, value);
  labels_ += '"';
  label_ends_.push_back(labels_.size());
  return static_cast<LabelSet>(label_ends_.size() - 2);
}

std::string_view Exposition::text_of(LabelSet labels) const {
  const auto i = static_cast<std::size_t>(labels);
  return std::string_view(labels_).substr(label_ends_[i], label_ends_[i + 1] - label_ends_[i]);
}

void Exposition::add(const Metric& metric, LabelSet labels, const FieldValue& value, Unit unit) {
  const auto add_number = [&]<class Number>(const Number& number) {
    if constexpr (std::is_arithmetic_v<Number>) {
      family(metric, metric.in_signal_unit ? unit : Unit::value)
          .rows.push_back({labels, static_cast<double>(number)});
    }
  };
  std::visit(add_number, value);
}

// Families come in much the same order for every signal, so the search starts from the last found.
Exposition::Family& Exposition::family(const Metric& metric, Unit unit) {
  for (std::size_t tried = 0; tried < families_.size(); ++tried) {
    if (++last_family_ >= families_.size()) last_family_ = 0;
    Family& known = families_[last_family_];
    if (known.unit == unit && known.metric->name == metric.name) return known;
  }
  std::string name = "foreload_";
  name += metric.name;
  if (metric.in_signal_unit) name.append("_").append(name_of(unit));
  return families_.emplace_back(Family{&metric, unit, std::move(name)});
}

std::string Exposition::text() {
  std::ranges::sort(families_, {}, &Family::name);
  constexpr std::size_t comment_marks = 32;
  constexpr std::size_t row_marks = 4;
  std::size_t most = 0;
  for (const Family& each : families_) {
    most += 2 * each.name.size() + each.metric->help.size() + comment_marks;
    for (const Row& row : each.rows)
      most += each.name.size() + text_of(row.labels).size() + max_number_length + row_marks;
  }

  std::string text;
  text.reserve(most);
  for (const auto& [metric, unit, name, rows] : families_) {
    text.append("# HELP ").append(name).append(" ").append(metric->help);
    text.append("\n# TYPE ").append(name);
    text += name.ends_with("_total") ? " counter\n" : " gauge\n";
    for (const auto& [labels, value] : rows) {
      text += name;
      if (labels != LabelSet::none) (text += '{').append(text_of(labels)) += '}';
      text += ' ';
      append_number(text, value);
      text += '\n';
    }
  }
  return text;
}

}  // namespace foreload
