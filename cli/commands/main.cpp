#include <sys/ioctl.h>
#include <unistd.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <cstdio>

#include "cli/commands/command.hpp"
#include "core/runtime/descriptor.hpp"
#include "core/runtime/log.hpp"
#include "core/runtime/version.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

constexpr int exit_failure = 1;
constexpr int exit_usage = 2;
constexpr int exit_check_failed = 3;

void describe(CLI::App& app, const Command& command) {
  CLI::App* const parser = app.add_subcommand(command.name, command.summary)->group("Commands");
  parser->footer("Example:\n  " + command.example);
  for (const Option& option : command.options) {
    const bool positional = !option.name.starts_with('-');
    if (!positional && option.value_name.empty()) {
      parser->add_flag(option.name)->description(option.help)->group(option.group);
      continue;
    }
    CLI::Option* const added = parser->add_option(option.name)->description(option.help);
    added->type_name(option.value_name)
        ->group(option.group)
        ->required(positional && !option.optional);
    if (option.repeats) added->take_all();
    if (option.repeats && positional) added->expected(1, -1)->allow_extra_args();
  }
}

/// The library would only say that a word was not expected; a near miss deserves its remedy.
void reject_unknown_words(const std::vector<Command>& commands, std::span<char*> words) {
  if (words.empty() || words[0][0] == '-') return;
  std::vector<std::string_view> known(commands.size());
  std::ranges::transform(commands, known.begin(), &Command::name);
  const auto command = std::ranges::find(commands, words[0], &Command::name);
  if (command == commands.end()) {
    throw UsageError("unknown command {}; {}", quote(words[0]), suggest(words[0], known));
  }
  known = {"--help"};
  for (const Option& option : command->options) {
    if (option.name.starts_with('-')) known.emplace_back(option.name);
  }
  for (std::string_view word : words.subspan(1)) {
    if (word == "--") return;
    const std::string_view flag = take_until(word, '=');
    if (flag.starts_with("--") && std::ranges::count(known, flag) == 0) {
      throw UsageError("{} has no option {}; {}", command->name, quote(flag), suggest(flag, known));
    }
  }
}

/// Removes the command that another wraps, of which the library would take words for its own.
std::vector<std::string> take_wrapped(const std::vector<Command>& commands,
                                      std::span<char*>& words) {
  const auto is_chosen = [&](const Command& each) { return each.wraps && each.name == words[1]; };
  const auto dashes = std::ranges::find(words, std::string_view("--"));
  if (dashes == words.end() || words.size() < 2 || std::ranges::none_of(commands, is_chosen))
    return {};
  std::vector<std::string> wrapped(dashes + 1, words.end());
  words = {words.begin(), dashes};
  return wrapped;
}

/// The chosen command, bound to its arguments; nothing if help or the version was printed.
std::function<void()> parse_command_line(std::span<char*> words) {
  const std::vector commands{
      run_command(),          plan_command(),    size_command(),     anomalies_command(),
      check_config_command(), reload_command(),  columns_command(),  replay_command(),
      backtest_command(),     analyze_command(), forecast_command(), recommend_command(),
      durations_command(),    time_command(),    history_command(),  import_command()};
  const std::vector<std::string> wrapped = take_wrapped(commands, words);
  reject_unknown_words(commands, words.subspan(1));

  CLI::App app("foreload samples a Linux node's load, tracks its trend and forecasts it.",
               "foreload");
  app.set_version_flag("--version", fmt::format("foreload {}", version),
                       "Print the version and exit");
  app.require_subcommand(0, 1);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.footer("Example:\n  foreload run\n\nEach command has its own --help.");
  for (const Command& command : commands) describe(app, command);
  try {
    app.parse(static_cast<int>(words.size()), words.data());
  } catch (const CLI::Success& request) {
    app.exit(request);
    return [] {};
  } catch (const CLI::ParseError& error) {
    throw UsageError("{}; see --help", error.what());
  }

  for (const Command& command : commands) {
    const CLI::App* const parser = app.get_subcommand(command.name);
    if (!parser->parsed()) continue;
    Arguments arguments{{{"--", wrapped}}};
    for (const Option& option : command.options) {
      arguments.values[option.name] = parser->get_option(option.name)->results();
    }
    return [run = command.run, arguments] { run(arguments); };
  }
  throw UsageError("name a command\n\n{}", app.help());
}

}  // namespace

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw Error("cannot write the output: {}", system_reason());
  }
}

std::optional<std::size_t> terminal_width() {
  winsize terminal{};
  if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &terminal) != 0) return std::nullopt;
  return terminal.ws_col > 0 ? terminal.ws_col : 120;
}

}  // namespace foreload

int main(int argc, char** argv) {
  using namespace foreload;
  try {
    parse_command_line({argv, static_cast<std::size_t>(argc)})();
    return 0;
  } catch (const UsageError& error) {
    standard_error_log()(Severity::error, error.what());
    return exit_usage;
  } catch (const CheckFailed& error) {
    standard_error_log()(Severity::error, error.what());
    return exit_check_failed;
  } catch (const std::exception& error) {
    standard_error_log()(Severity::error, error.what());
    return exit_failure;
  }
}
