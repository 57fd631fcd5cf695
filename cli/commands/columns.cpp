#include "cli/commands/shared_options.hpp"

namespace foreload {
namespace {

void list_columns(const Arguments& arguments) {
  ReadOptions reading = read_options(arguments);
  reading.runs = arguments.has("--jobs");
  each_input(arguments, reading, false, [&](Input& input) {
    std::string lines;
    for (const std::string& name : input.list_series()) lines += name + '\n';
    if (arguments.has("--layout") || terminal_width()) {
      for (const std::string& guess : input.guesses()) reading.log(Severity::info, "  " + guess);
    }
    print(lines);
  });
}

}  // namespace

Command columns_command() {
  return {
      .name = "columns",
      .summary = "List the series in a file, by the names that --column takes",
      .example = "foreload columns sar.txt",
      .options = with_input_options(
          "A file of times and values, or - for standard input",
          {{"--jobs", "", "List the jobs in a log of runs instead"},
           {"--layout", "", "Say what was guessed of the file, also when piped"}}),
      .run = list_columns,
  };
}

}  // namespace foreload
