#pragma once

#include "core/text/registry.hpp"
#include "trackers/tracker.hpp"

namespace foreload {

const Registry<Tracker>& trackers();

// The factories. Each is defined, and its formula given, in the file of its name.
std::unique_ptr<Tracker> make_ema(Spec& spec);
std::unique_ptr<Tracker> make_sma(Spec& spec);
std::unique_ptr<Tracker> make_spline(Spec& spec);
std::unique_ptr<Tracker> make_none(Spec& spec);

}  // namespace foreload
