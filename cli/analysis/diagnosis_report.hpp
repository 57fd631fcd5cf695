#pragma once

#include <nlohmann/json_fwd.hpp>

#include "cli/analysis/diagnosis.hpp"
#include "core/text/zone.hpp"

namespace foreload {

/// The lines on the season, shifts and disruptions.
std::string describe_events(const Diagnosis& diagnosis, const Zone& zone);

/// The tables of partial autocorrelation and of the tests.
std::string describe_tests(const Diagnosis& diagnosis);

void add_to(nlohmann::ordered_json& json, const Diagnosis& diagnosis);

}  // namespace foreload
