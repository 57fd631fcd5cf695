#pragma once

#include <fmt/ranges.h>

#include "cli/reader/input.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/scratch.hpp"

namespace foreload {

inline ReadOptions in_utc() {
  ReadOptions options;
  options.timezone = "UTC";
  return options;
}

template <class Value>
ReadOptions with(std::optional<Value> ReadOptions::*option, const Value& value) {
  ReadOptions options = in_utc();
  options.*option = value;
  return options;
}

/// Every series or job as `name: time=value ...`, with times counted from 2024-03-14 12:00:00 UTC;
/// or else the error.
inline std::string read(std::string_view text, const ReadOptions& options = in_utc()) {
  Scratch folder;
  std::vector<std::string> series;
  const auto written = [](Sample sample) {
    return fmt::format(" {}={}", sample.time > 1e9 ? sample.time - 1710417600 : sample.time,
                       sample.value);
  };
  try {
    Input input(folder.write("f", text), options);
    if (options.runs) {
      const RunLog log = input.load_runs();
      for (const std::string& job : log.jobs) series.push_back(job + ":");
      for (const auto& [job, run] : log.rows) series[job] += written(run);
    }
    for (const Trace& trace : options.runs ? std::vector<Trace>() : input.load()) {
      series.push_back(trace.name() + ":");
      for (const Sample& sample : trace.samples) series.back() += written(sample);
    }
  } catch (const Error& error) {
    const std::string message = error.what();
    return message.starts_with('/') ? message.substr(folder.path("").native().size()) : message;
  }
  return fmt::format("{}", fmt::join(series, "; "));
}

inline std::string read_runs(std::string_view text, ReadOptions options = in_utc()) {
  options.runs = true;
  return read(text, options);
}

}  // namespace foreload
