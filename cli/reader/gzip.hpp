#pragma once

#include <string>

#include "core/runtime/descriptor.hpp"

namespace foreload {

/// What a gzip file holds, in a temporary file. Throws Error if it is damaged or too large.
Descriptor gunzip(const Descriptor& file, const std::string& name);

}  // namespace foreload
