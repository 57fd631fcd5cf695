#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace foreload {

/// What a spreadsheet's number format makes of a number.
enum class CellStyle : std::uint8_t { number, percent, date, elapsed };

/// Of one of the formats that are known by their number (ECMA-376 part 1, 18.8.30).
CellStyle built_in_style(unsigned format);

/// Of a format such as `yyyy-mm-dd hh:mm` or `0.0 "days"`.
CellStyle custom_style(std::string_view format);

/// The number as that style shows it, with no digit lost. Days count from 1904 or else from 1900.
std::string styled(std::string_view number, CellStyle style, bool from_1904);

}  // namespace foreload
