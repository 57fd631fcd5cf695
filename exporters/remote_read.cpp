#include "exporters/remote_read.hpp"

#include <snappy.h>

#include <protozero/pbf_writer.hpp>

#include "core/text/error.hpp"
#include "exporters/read_request.hpp"

namespace foreload {
namespace {

using protozero::pbf_writer;

/// Before it is packed. A sample takes 18 bytes, so this is three days for some 2,000 series.
constexpr std::size_t max_answer_bytes = 32 << 20;

constexpr auto curve_bounds = std::to_array<std::pair<std::string_view, double Estimate::*>>(
    {{"forecast", &Estimate::value}, {"lower", &Estimate::lower}, {"upper", &Estimate::upper}});

/// In order of name, as Prometheus wants them.
Labels curve_labels(const SignalState& state, std::string_view host) {
  Labels labels{{"__name__", "foreload_curve"},
                {"bound", ""},
                {"signal", state.signal->name},
                {"unit", std::string(name_of(state.signal->unit))}};
  if (state.spec->history_source != HistorySource::prometheus)
    labels.emplace_back("source_instance", host);
  for (auto [name, value] : state.signal->labels) {
    while (find_label(labels, name)) name.insert(0, "source_");
    if (!value.empty()) labels.emplace_back(name, value);
  }
  std::ranges::sort(labels);
  return labels;
}

/// One series of the answer, with its slots that lie in the query's range.
struct Selected {
  Labels labels;
  Slot first = 0;
  std::span<const Estimate> estimates;
  double Estimate::*figure = nullptr;

  /// No fewer than it takes in the answer.
  [[nodiscard]] std::size_t bytes() const {
    constexpr std::size_t sample_bytes = 18;
    constexpr std::size_t framing_bytes = 16;
    std::size_t sum = framing_bytes + sample_bytes * estimates.size();
    for (const auto& [name, value] : labels) sum += framing_bytes + name.size() + value.size();
    return sum;
  }
};

/// One list of series for each query. They are found first, so that an answer that would be too
/// large is refused before any of it is written.
struct Selection {
  std::vector<std::vector<Selected>> results;
  std::size_t bytes = 0;

  void add(Selected series) {
    bytes += series.bytes();
    if (bytes > max_answer_bytes)
      throw Error("the answer is over the limit of {} MiB; select fewer series, or a shorter range",
                  max_answer_bytes >> 20);
    results.back().push_back(std::move(series));
  }
};

Selection select_series(std::string_view body, const Snapshot& snapshot, Instant now,
                        std::string_view host) {
  const CpuBudget budget;
  Selection selection;
  for (const ReadQuery& query : parse_read_request(body, budget)) {
    selection.results.emplace_back();
    const Slot first_asked = slot_at((static_cast<double>(query.start) - 1) / 1000) + 1;
    const Slot end_asked = slot_at(static_cast<double>(query.end) / 1000) + 1;
    for (const SignalState& state : snapshot.signals) {
      const LongForecast* const ahead = snapshot.long_forecast(state, now);
      if (ahead == nullptr) continue;
      const Slot first = std::max(first_asked, ahead->newest + 1);
      const Slot end = std::min(end_asked, ahead->newest + 1 + std::ssize(ahead->curve()));
      if (first >= end) continue;
      const auto estimates =
          ahead->curve().subspan(static_cast<std::size_t>(first - ahead->newest - 1),
                                 static_cast<std::size_t>(end - first));
      Labels labels = curve_labels(state, host);
      const auto matches = [&](const LabelMatcher& matcher) {
        if (matcher.pattern) budget.check();
        return matcher.matches(labels);
      };
      for (const auto& [bound, figure] : std::span(curve_bounds).first(ahead->has_bounds ? 3 : 1)) {
        std::ranges::find(labels, "bound", &Labels::value_type::first)->second = bound;
        if (std::ranges::all_of(query.matchers, matches))
          selection.add({labels, first, estimates, figure});
      }
    }
  }
  return selection;
}

std::string encode(const Selected& series) {
  std::string message;
  pbf_writer writer(message);
  for (const auto& [name, value] : series.labels) {
    pbf_writer label(writer, 1);
    label.add_string(1, name);
    label.add_string(2, value);
  }
  for (Slot slot = series.first; const Estimate& estimate : series.estimates) {
    pbf_writer sample(writer, 2);
    sample.add_double(1, estimate.*series.figure);
    sample.add_int64(2, static_cast<std::int64_t>(1000 * start_of(slot++)));
  }
  return message;
}

/// A `ReadResponse` in snappy's block format. No buffer grows, and only two exist at a time.
std::string encode(const Selection& selection) {
  std::string message;
  message.reserve(selection.bytes);
  pbf_writer writer(message);
  for (const auto& result : selection.results) {
    if (result.empty()) writer.add_string(1, "");  // the writer below leaves out an empty one
    pbf_writer list(writer, 1);
    for (const Selected& series : result) list.add_message(1, encode(series));
  }
  std::size_t size = snappy::MaxCompressedLength(message.size());
  const auto packed = std::make_unique_for_overwrite<char[]>(size);
  snappy::RawCompress(message.data(), message.size(), packed.get(), &size);
  std::string().swap(message);
  return {packed.get(), size};
}

}  // namespace

Response remote_read(std::string_view body, const Snapshot& snapshot, Instant now,
                     std::string_view host) {
  Response response =
      respond(200, "application/x-protobuf", encode(select_series(body, snapshot, now, host)));
  response.extra_header = "Content-Encoding: snappy";
  return response;
}

}  // namespace foreload
