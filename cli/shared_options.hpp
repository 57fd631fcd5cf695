#pragma once

#include "cli/command.hpp"
#include "offline/reader/options.hpp"

namespace foreload {

/// `options`, followed by those of every command that reads a file.
std::vector<Option> with_input_options(std::vector<Option> options);
ReadOptions read_options(const Arguments& arguments);

Option level_option();
double level_of(const Arguments& arguments);

}  // namespace foreload
