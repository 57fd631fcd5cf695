#pragma once

#include <span>
#include <string>

#include "core/http/message.hpp"
#include "exporters/snapshot/snapshot.hpp"
#include "trackers/predictors/batch/ranking.hpp"

namespace foreload {

constexpr std::string_view json_type = "application/json";

// In all of these, what is unknown is null.

/// The body of `/v1/signals`.
std::string render_signals(const Snapshot& snapshot, Instant now);

/// The body of `/v1/forecast`: one element of the above.
std::string render_signal(const Snapshot& snapshot, const SignalState& state, Instant now);

/// The body of `/v1/curve`.
std::string render_curve(const LongForecast& ahead);

/// The body of `/v1/plan`, and what `foreload plan --json` prints.
std::string render_plan(const Snapshot& snapshot, Instant now);

/// The body of `/v1/anomalies`.
std::string render_incidents(const Snapshot& snapshot, Instant now);

/// The body of `/v1/load`.
std::string render_load(const NodeStatus& status, Instant now);

struct PageContent {
  /// The long forecasts, which each of the signals then has, and not the last minutes.
  bool days = false;
  std::vector<const SignalState*> signals{};
  std::size_t signal_count = 0;  ///< that could have been chosen
  std::vector<const SignalState*> plan{};
  JobStates jobs{};
};

/// What the live page draws, with the agent's health.
std::string render_page(const Snapshot& snapshot, const PageContent& content, Instant now);

/// The bodies of `/v1/durations`. A deadline is in seconds from the start of a run.
std::string render_jobs(const JobStates& jobs, Instant now);
std::string render_job(const JobState& job, std::optional<double> deadline, Instant now);

/// The body of `/v1/recommend`. There is at least one rank.
std::string render_ranks(std::span<const Rank> ranks, std::span<const std::string> unranked);

/// A refusal, with its reason.
Response refuse(unsigned status, std::string_view message);

}  // namespace foreload
