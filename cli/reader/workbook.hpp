#pragma once

#include <optional>
#include <string>

#include "core/runtime/descriptor.hpp"
#include "core/runtime/log.hpp"

namespace foreload {

struct Sheet {
  std::string name;
  Descriptor csv;  ///< a temporary file in UTF-8, with each row on the line of its number
};

/// A sheet of an `.xlsx` workbook: the one that is wanted, or else the first that has a table.
/// Throws Error.
Sheet read_sheet(const Descriptor& workbook, const std::string& name,
                 const std::optional<std::string>& wanted, const Log& log);

}  // namespace foreload
