#pragma once

#include <nlohmann/json.hpp>

#include "core/stats/test_result.hpp"

namespace foreload {

/// It keeps its keys in order, and writes NaN as null.
using JsonOutput = nlohmann::ordered_json;

/// As a command prints it. A file's name need not be UTF-8, so bytes that are not are replaced.
inline std::string printed(const JsonOutput& json) {
  return json.dump(2, ' ', false, JsonOutput::error_handler_t::replace) + '\n';
}

inline JsonOutput json_of(TestResult test) {
  return {{"statistic", test.statistic}, {"p", test.p}};
}

}  // namespace foreload
