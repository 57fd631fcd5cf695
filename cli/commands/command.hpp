#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/text/error.hpp"

namespace foreload {

/// A wrong command line, which exits with 2.
class UsageError : public Error {
 public:
  using Error::Error;
};

/// The command has done its work, and has found what the user asked it to fail on. It exits with 3.
class CheckFailed : public Error {
 public:
  using Error::Error;
};

/// What the user typed, by the name of the option.
class Arguments {
 public:
  std::map<std::string, std::vector<std::string>, std::less<>> values;

  [[nodiscard]] std::vector<std::string> all(std::string_view name) const {
    const auto found = values.find(name);
    return found == values.end() ? std::vector<std::string>() : found->second;
  }

  [[nodiscard]] bool has(std::string_view name) const { return !all(name).empty(); }

  [[nodiscard]] std::optional<std::string> text(std::string_view name) const {
    return has(name) ? std::optional(all(name).back()) : std::nullopt;
  }

  /// Each value of the option as `parser` reads it. Its errors become usage errors.
  template <class Parser>
  auto parse_all(std::string_view name, const Parser& parser) const {
    std::vector<decltype(parser(std::string()))> parsed;
    try {
      for (const std::string& value : all(name)) parsed.push_back(parser(value));
    } catch (const Error& error) {
      throw UsageError("{}: {}", name, error.what());
    }
    return parsed;
  }

  template <class Parser>
  auto parse(std::string_view name, const Parser& parser) const {
    const auto parsed = parse_all(name, parser);
    return parsed.empty() ? std::nullopt : std::optional(parsed.back());
  }
};

struct Option {
  std::string name;        ///< `--flag`, or in capitals for an argument
  std::string value_name;  ///< empty for a switch
  std::string help;
  bool repeats = false;
  std::string group = "Options";
  bool optional = false;  ///< of an argument; a flag always is
};

/// Gives one of these options other help, and returns it.
inline Option& reword(std::vector<Option>& options, std::string_view name, std::string help) {
  Option& option = *std::ranges::find(options, name, &Option::name);
  option.help = std::move(help);
  return option;
}

/// A command, described so that only one file needs the command-line library.
struct Command {
  std::string name;
  std::string summary;
  std::string example;
  std::vector<Option> options;
  std::function<void(const Arguments&)> run;  ///< throws Error if it fails
  /// What follows `--` is another command, and comes untouched as the values of `--`.
  bool wraps = false;
};

/// Writes to standard output. Throws Error if that fails, so that a full disk is not a success.
void print(std::string_view text);

/// In characters; empty if standard output is no terminal.
std::optional<std::size_t> terminal_width();

Command run_command();
Command check_config_command();
Command reload_command();
Command columns_command();
Command replay_command();
Command backtest_command();
Command analyze_command();
Command forecast_command();
Command plan_command();
Command size_command();
Command anomalies_command();
Command recommend_command();
Command durations_command();
Command time_command();
Command history_command();
Command import_command();

}  // namespace foreload
