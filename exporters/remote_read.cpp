#include "exporters/remote_read.hpp"

#include <snappy.h>

#include <protozero/pbf_writer.hpp>

#include "core/text/error.hpp"
#include "exporters/read_request.hpp"

namespace foreload {
namespace {

using protozero::pbf_writer;

/// About 80 signals with all three bounds for a week. Other routes wait while it is written.
constexpr std::size_t max_answer_samples = 500'000;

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

/// Writes a `ReadResponse`, and keeps count of its samples.
class ReadResponse {
 public:
  void add_result(const ReadQuery& query, const Snapshot& snapshot, Instant now,
                  std::string_view host) {
    std::string result;
    for (const SignalState& state : snapshot.signals) {
      const LongForecast* const ahead = snapshot.long_forecast(state, now);
      if (ahead == nullptr) continue;
      Labels labels = curve_labels(state, host);
      for (const auto& [bound, figure] : std::span(curve_bounds).first(ahead->has_bounds ? 3 : 1)) {
        std::ranges::find(labels, "bound", &Labels::value_type::first)->second = bound;
        if (std::ranges::all_of(query.matchers,
                                [&](const LabelMatcher& each) { return each.matches(labels); }))
          add_series(result, labels, *ahead, figure, query);
      }
    }
    pbf_writer(message_).add_message(1, result);
  }

  [[nodiscard]] std::string packed() const {
    std::string packed;
    snappy::Compress(message_.data(), message_.size(), &packed);
    return packed;
  }

 private:
  void add_series(std::string& result, const Labels& labels, const LongForecast& ahead,
                  double Estimate::*figure, const ReadQuery& query) {
    std::string series;
    pbf_writer writer(series);
    for (const auto& [name, value] : labels) {
      pbf_writer label(writer, 1);
      label.add_string(1, name);
      label.add_string(2, value);
    }
    const std::size_t before = samples_;
    for (Slot slot = ahead.newest; const Estimate& estimate : ahead.curve()) {
      const auto time = static_cast<std::int64_t>(1000 * start_of(++slot));
      if (time < query.start || time > query.end) continue;
      pbf_writer sample(writer, 2);
      sample.add_double(1, estimate.*figure);
      sample.add_int64(2, time);
      ++samples_;
    }
    if (samples_ > max_answer_samples)
      throw Error("the answer is over {} samples; select fewer series, or a shorter range",
                  max_answer_samples);
    if (samples_ > before) pbf_writer(result).add_message(1, series);
  }

  std::string message_;
  std::size_t samples_ = 0;
};

}  // namespace

Response remote_read(std::string_view body, const Snapshot& snapshot, Instant now,
                     std::string_view host) {
  ReadResponse answer;
  for (const ReadQuery& query : parse_read_request(body))
    answer.add_result(query, snapshot, now, host);
  Response response = respond(200, "application/x-protobuf", answer.packed());
  response.extra_header = "Content-Encoding: snappy";
  return response;
}

}  // namespace foreload
