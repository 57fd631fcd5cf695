#pragma once

#include <filesystem>

#include "cli/report/csv_writer.hpp"

namespace foreload {

enum class HistoryPart : std::uint8_t { means, samples, runs };

/// One part of the history in a state directory, as CSV that the other commands read:
/// `timestamp,series,value`, or for runs `start,job,seconds,id,outcome`. It keeps the series or
/// jobs whose names hold `match`. Throws Error.
void export_history(const std::filesystem::path& directory, HistoryPart part,
                    std::string_view match, const Output& output);

}  // namespace foreload
