#include "cli/commands/shared_options.hpp"

#include "cli/commands/remote_options.hpp"
#include "cli/reader/elapsed.hpp"
#include "config/config.hpp"
#include "core/text/zone.hpp"

namespace foreload {
namespace {

int parse_year(const std::string& text) {
  const auto year = to_number<int>(text);
  if (!year || *year < 1970 || *year > 9999) throw Error("{} is not a year like 2024", quote(text));
  return *year;
}

double parse_duration_unit(const std::string& unit) {
  const auto seconds =
      std::ranges::all_of(unit, is_letter) ? parse_elapsed("1" + unit) : std::nullopt;
  if (!seconds) throw Error("{} is unknown; choose ns, us, ms, s, min or h", quote(unit));
  return *seconds;
}

}  // namespace

std::vector<Option> with_input_options(const char* input_help, std::vector<Option> options,
                                       bool several_inputs) {
  options.insert(options.begin(), {.name = "INPUT",
                                   .value_name = "",
                                   .help = input_help,
                                   .repeats = several_inputs,
                                   .optional = true});
  if (std::ranges::count(options, "--column", &Option::name) == 0)
    options.push_back({"--column", "NAME", "The series: its name, words from it, or its number"});
  std::ranges::copy(prometheus_options(), std::back_inserter(options));
  const auto add = [&](const char* name, const char* value_name, const char* help) {
    if (std::ranges::count(options, name, &Option::name) > 0) return;
    options.push_back({name, value_name, help, false, "When the file does not say"});
  };
  add("--timezone", "ZONE", "For times with no zone, such as Europe/Berlin (default TZ)");
  add("--date-order", "ORDER", "For dates like 01/02/2024: dmy, mdy or ymd");
  add("--year", "YEAR", "For dates with no year");
  add("--time-column", "NAME", "The column of times, by name or number");
  add("--time-unit", "UNIT", "For times that are numbers: s, ms, us, ns or excel");
  add("--step", "DURATION", "Time between samples (default: the file's own, or 1s)");
  add("--decimal", "MARK", "For numbers like 1,234: point or comma");
  add("--encoding", "NAME", "The code page, as `iconv --list` names it");
  add("--sheet", "NAME", "The sheet of a workbook, by name or number");
  add("--key", "NAME", "A column that tells series or jobs apart; may be repeated");
  options.back().repeats = true;
  add("--keep-repeats", "", "Rows that have the same time are of one series");
  return options;
}

ReadOptions read_options(const Arguments& arguments) {
  return {
      .column = arguments.text("--column"),
      .time_column = arguments.text("--time-column"),
      .keys = arguments.all("--key"),
      .sheet = arguments.text("--sheet"),
      .encoding = arguments.text("--encoding"),
      .timezone = arguments.text("--timezone"),
      .date_order = arguments.parse("--date-order", one_of<DateOrder>({"dmy", "mdy", "ymd"})),
      .decimal_mark = arguments.parse("--decimal", one_of<DecimalMark>({"point", "comma"})),
      .time_unit =
          arguments.parse("--time-unit", one_of<TimeUnit>({"s", "ms", "us", "ns", "excel"})),
      .year = arguments.parse("--year", parse_year),
      .step = arguments.parse("--step", parse_duration),
      .duration_unit = arguments.parse("--duration-unit", parse_duration_unit),
      .keep_repeats = arguments.has("--keep-repeats"),
      .log = standard_error_log(),
  };
}

void each_input(const Arguments& arguments, ReadOptions options, bool averaged,
                const std::function<void(Input&)>& use) {
  const auto query = remote_query(arguments);
  if (query.has_value() == arguments.has("INPUT"))
    throw UsageError(
        "INPUT is required: a file, - for standard input, or else --prometheus; see --help");
  if (query) {
    if (averaged && options.step)
      options.step = std::min<Seconds>(*options.step, std::chrono::minutes(1));
    Input input(*query, options);
    use(input);
  }
  for (const std::string& file : arguments.all("INPUT")) {
    Input input(file, options);
    use(input);
  }
}

std::vector<Grid> load_grids(const Arguments& arguments, std::vector<Trace>* traces) {
  const ReadOptions options = read_options(arguments);
  std::vector<Grid> grids;
  each_input(arguments, options, true, [&](Input& input) {
    std::vector<Trace> loaded = input.load();
    grids.push_back(Grid::of(loaded, options.step, options.log));
    grids.back().zone = std::make_shared<const Zone>(options.timezone);
    if (traces != nullptr) *traces = std::move(loaded);
  });
  return grids;
}

Option duration_unit_option() {
  return {"--duration-unit", "UNIT", "For durations that are numbers: ns, us, ms, s, min or h",
          false, "When the file does not say"};
}

Option level_option() {
  return {"--level", "SHARE", "The share of outcomes that the bounds cover (default 0.9)"};
}

double level_of(const Arguments& arguments) {
  const auto parse_level = [](const std::string& text) {
    const auto level = to_number<double>(text);
    if (!level) throw Error("{} is not a number like 0.9", quote(text));
    return checked_level(*level);
  };
  return arguments.parse("--level", parse_level).value_or(Models::default_level);
}

}  // namespace foreload
