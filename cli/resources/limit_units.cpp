#include "cli/resources/limit_units.hpp"

#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

/// A limit this many times larger or smaller than a series is likely in another unit.
constexpr double implausible_ratio = 300;

/// A share of a rate can overshoot 1 a little.
constexpr double max_share = 1.05;

std::string_view noun_for(Dimension dimension) {
  switch (dimension) {
    case Dimension::percent: return "percent";
    case Dimension::bytes: return "bytes";
    case Dimension::bits: return "bits";
    case Dimension::time: return "seconds";
    case Dimension::none: break;
  }
  return "no unit";
}

double largest_size_in(const Trace& trace) {
  double largest = 0;
  for (const Sample& sample : trace.samples) largest = std::fmax(largest, std::abs(sample.value));
  return largest;
}

/// A bare number is in the series' own numbers. Where the cells have a unit, those are base units.
void check_bare(const WrittenLimit& written, const Trace& trace, Dimension unit) {
  const double ratio = std::abs(written.limit.value) / largest_size_in(trace);
  const bool share_for_percent = unit == Dimension::percent && !written.limit.is_floor &&
                                 written.limit.value <= 1 && ratio < 1;
  const bool out_of_scale =
      trace.dimension != Dimension::none && unit != Dimension::percent &&
      (ratio * implausible_ratio < 1 || (unit == Dimension::time && ratio > implausible_ratio));
  if (share_for_percent || out_of_scale) {
    throw WrongUnit("it is read in {}; give {} its unit, such as {}", noun_for(unit), written.text,
                    unit == Dimension::percent ? "90%"
                    : unit == Dimension::time  ? "500ms"
                                               : "500GiB");
  }
}

}  // namespace

WrittenLimit WrittenLimit::parse(const std::string& text, bool is_floor) {
  const auto quantity = parse_quantity(text);
  if (!quantity) throw Error("{} is not a number like 0.9 or 500GiB", quote(text));
  return {{quantity->value(), is_floor}, text, quantity->dimension};
}

Limit WrittenLimit::for_series(const Trace& trace, const Log& log) const {
  if (limit.value == 0) {
    const auto is_above = [](const Sample& sample) { return sample.value > 0; };
    return {0, limit.is_floor || std::ranges::any_of(trace.samples, is_above)};
  }
  const SeriesUnit unit = trace.unit();
  if (dimension == Dimension::none) {
    check_bare(*this, trace, unit.dimension);
    return limit;
  }

  double value = limit.value / unit.size;
  if (SeriesUnit{dimension}.is_data() && unit.is_data() && dimension != unit.dimension) {
    value *= dimension == Dimension::bytes ? 8 : 0.125;
  } else if (unit.dimension != Dimension::none && unit.dimension != dimension) {
    throw WrongUnit("its unit is {}, and that of {} is {}",
                    unit.word.empty() ? noun_for(unit.dimension) : unit.word, text,
                    noun_for(dimension));
  } else if (unit.dimension == Dimension::none) {
    const double largest = largest_size_in(trace);
    if (dimension == Dimension::percent && largest <= max_share) value /= 100;
    if (dimension == Dimension::percent && largest > implausible_ratio * 100)
      throw WrongUnit("it is no share; give its size with --capacity, and {} as --limit", text);
    if (largest > 0 && std::abs(value) > implausible_ratio * largest) {
      log(Severity::warning,
          fmt::format("{} has no unit and is far below {}; if it is not in {}, give the limit as "
                      "a bare number in its unit",
                      quote(trace.name()), text, noun_for(dimension)));
    }
  }
  if (value != limit.value) {
    log(Severity::info,
        fmt::format("taking {} to be {:.6g} in the unit of {}; if it is not, give a bare number",
                    text, value, quote(trace.name())));
  }
  return {value, limit.is_floor};
}

}  // namespace foreload
