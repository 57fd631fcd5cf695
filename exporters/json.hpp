#pragma once

#include <span>
#include <string>

#include "exporters/snapshot.hpp"

namespace foreload {

// In all of these, what is unknown is null.

/// The body of `/v1/signals`.
std::string render_signals(const Snapshot& snapshot, Instant now);

/// The body of `/v1/forecast`: one element of the above.
std::string render_signal(const Snapshot& snapshot, const SignalState& state, Instant now);

/// The body of `/v1/load`.
std::string render_load(const Snapshot& snapshot, Instant now);

/// What the live page draws: the chosen signals with their history, and the agent's health.
std::string render_history(const Snapshot& snapshot, std::span<const SignalState* const> chosen,
                           Instant now);

std::string render_error(std::string_view message);

}  // namespace foreload
