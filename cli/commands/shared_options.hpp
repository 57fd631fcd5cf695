#pragma once

#include "cli/commands/command.hpp"
#include "cli/forecast/grid.hpp"
#include "core/text/strings.hpp"

namespace foreload {

/// `INPUT`, these `options`, and then those of every command that reads a file or a query.
std::vector<Option> with_input_options(const char* input_help, std::vector<Option> options,
                                       bool several_inputs = false);

ReadOptions read_options(const Arguments& arguments);

/// Calls `use` on each file, or on the query. If `averaged`, the command takes means over `--step`,
/// and so a query is read at a finer one.
void each_input(const Arguments& arguments, ReadOptions options, bool averaged,
                const std::function<void(Input&)>& use);

/// The file or the query, as means over `--step`. The last one's samples go into `traces`.
std::vector<Grid> load_grids(const Arguments& arguments, std::vector<Trace>* traces = nullptr);

Option duration_unit_option();

Option level_option();
double level_of(const Arguments& arguments);

/// A parser for a flag whose words stand for an enum's values, in order.
template <class Enum>
auto one_of(std::vector<std::string_view> words) {
  return [words = std::move(words)](const std::string& word) {
    for (std::size_t i = 0; i < words.size(); ++i) {
      if (equal_ignoring_case(word, words[i])) return static_cast<Enum>(i);
    }
    throw Error("{} is unknown; choose {}", quote(word), list_of(words));
  };
}

}  // namespace foreload
