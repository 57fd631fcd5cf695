#include <cmath>
#include <thread>

#include "agent/jobs/report.hpp"
#include "cli/commands/process/child.hpp"
#include "cli/commands/remote_options.hpp"
#include "collectors/query/answer.hpp"
#include "core/http/client.hpp"
#include "core/runtime/clock.hpp"

namespace foreload {
namespace {

constexpr std::chrono::seconds report_timeout{2};
constexpr std::size_t max_answer = 4096;

/// Empty if it is wrong. That is always said, and is no reason not to run the job.
std::optional<Url> agent_url(const Arguments& arguments) try {
  const char* const variable = secure_getenv("FORELOAD_URL");
  const std::string text = arguments.text("--agent").value_or(
      variable != nullptr && *variable != '\0' ? variable : "127.0.0.1:19180");
  return Url::parse(text.find("://") == std::string::npos ? "http://" + text : text);
} catch (const Error& error) {
  standard_error_log()(Severity::warning, fmt::format("cannot report this run: {}", error.what()));
  return std::nullopt;
}

/// Whatever goes wrong here is no business of the job's.
void tell_agent(const Url& url, const Arguments& arguments, const RunReport& report,
                const std::stop_token& stop = {}) try {
  Endpoint agent = endpoint_at(url, arguments);
  agent.timeout = report_timeout;
  const Answer answer = HttpClient(agent).send(
      {url.under("/v1/runs"), max_answer, "application/json", report.json()}, stop);
  if (answer.status / 100 != 2) throw Error("status {}: {}", answer.status, reason_in(answer.body));
} catch (const std::exception& error) {
  if (!arguments.has("--verbose") || stop.stop_requested()) return;
  standard_error_log()(Severity::warning,
                       fmt::format("cannot report the {} to {}: {}",
                                   report.seconds ? "end" : "start", url.shown(), error.what()));
}

void run_time(const Arguments& arguments) {
  if (!arguments.has("--"))
    throw UsageError("give the command after --, as in: foreload time backup -- tar ...");
  const auto agent = agent_url(arguments);
  RunReport report{.job = arguments.parse_all("JOB", checked_job_name).front(),
                   .start = unix_now()};
  report.id = fmt::format("{}-{}", std::llround(1e6 * report.start), getpid());

  const Instant started = BootClock::now();
  Child child(arguments.all("--"));
  if (!agent) Child::end_like(child.wait());
  const Url& url = *agent;
  std::jthread announcement;
  try {
    announcement = std::jthread(
        [&, report](const std::stop_token& stop) { tell_agent(url, arguments, report, stop); });
  } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): the end is still reported
  }
  const int status = child.wait();
  report.seconds = Seconds(BootClock::now() - started).count();
  report.failed = status != 0;
  announcement.request_stop();
  tell_agent(url, arguments, report);
  Child::end_like(status);
}

}  // namespace

Command time_command() {
  std::vector<Option> options{
      {"JOB", "", "The job's name. The command follows, after --"},
      {"--agent", "URL", "Where to report (default $FORELOAD_URL, or http://127.0.0.1:19180)"},
      {"--verbose", "", "Say so on standard error if a report fails"},
  };
  std::ranges::copy(credential_options("If the agent needs them"), std::back_inserter(options));
  return {
      .name = "time",
      .summary = "Run a command, and report to the agent how long it took",
      .example = "foreload time backup -- tar -czf /backup/www.tgz /var/www",
      .options = options,
      .run = run_time,
      .wraps = true,
  };
}

}  // namespace foreload
