#pragma once

// Amounts and spans as people read them.

#include "cli/reader/series_unit.hpp"

namespace foreload {

/// Such as `88 GiB`, `940 Mbit/s` or `85%`; `-` for NaN.
std::string amount_of(double number, const SeriesUnit& unit);

/// In its two largest units, such as `2d3h`.
std::string rough_span(double seconds);

}  // namespace foreload
