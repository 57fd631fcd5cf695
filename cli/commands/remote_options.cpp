#include "cli/commands/remote_options.hpp"

#include "cli/reader/time_column.hpp"
#include "core/runtime/clock.hpp"
#include "core/runtime/read_file.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

constexpr const char* prometheus_group = "From Prometheus, in place of INPUT";

double parse_end(const std::string& text, const Arguments& arguments) {
  if (std::string_view rest = trim(text); rest.starts_with("now")) {
    rest = trim(rest.substr(3));
    if (rest.empty()) return unix_now();
    if (rest.starts_with('-'))
      return unix_now() - Seconds(parse_duration(trim(rest.substr(1)))).count();
  }
  const auto unclear = [&](const Stamp&) -> DateOrder {
    throw Error("write the date like 2024-01-31");
  };
  ReadOptions options;
  options.timezone = arguments.text("--timezone");
  Remarks unheard;
  TimeColumn column(TimeUnit::seconds, options, unheard, unclear);
  const auto time = column.read(text);
  if (!time || !is_recent_unix_time(*time))
    throw Error("{} is not a time like now-4h or 2024-01-31T12:00:00Z, or Unix seconds",
                quote(text));
  return *time;
}

}  // namespace

std::vector<Option> credential_options(const std::string& group) {
  return {{"--token-file", "FILE", "Holds a bearer token", false, group},
          {"--user", "NAME", "For basic authentication", false, group},
          {"--password-file", "FILE", "Holds that user's password", false, group},
          {"--ca-file", "FILE", "Authorities to trust, in place of the system's", false, group}};
}

Endpoint endpoint_at(Url url, const Arguments& arguments) {
  if (arguments.has("--user") != arguments.has("--password-file"))
    throw UsageError("give both --user and --password-file");
  const auto secret = [&](std::string_view flag) {
    const auto file = arguments.text(flag);
    return file ? read_secret(*file) : "";
  };
  Endpoint endpoint;
  endpoint.url = std::move(url);
  endpoint.ca_file = arguments.text("--ca-file").value_or("");
  endpoint.token = secret("--token-file");
  endpoint.user = arguments.text("--user").value_or("");
  endpoint.password = secret("--password-file");
  return endpoint;
}

std::vector<Option> prometheus_options() {
  std::vector<Option> options{
      {"--prometheus", "URL", "The server, with any path that comes before /api/v1"},
      {"--query", "PROMQL", "What to read"},
      {"--range", "DURATION", "How far back (default 7d)"},
      {"--end", "TIME", "Until when, such as now-4h (default now)"},
      {"--query-step", "DURATION", "Time between points (default: by --step, or 1m; 15s up to 1d)"},
      {"--timeout", "DURATION", "For each request (default 30s)"},
      {"--tenant", "ID", "Sent as X-Scope-OrgID"},
      {"--header", "'NAME: VALUE'", "Sent with each request; may be repeated", true},
  };
  for (Option& option : options) option.group = prometheus_group;
  std::ranges::copy(credential_options(prometheus_group), std::back_inserter(options));
  return options;
}

std::optional<RemoteQuery> remote_server(const Arguments& arguments, Duration default_range) {
  const auto url = arguments.parse("--prometheus", Url::parse);
  if (!url) {
    for (const Option& option : prometheus_options()) {
      if (arguments.has(option.name)) throw UsageError("{} needs --prometheus URL", option.name);
    }
    return std::nullopt;
  }
  RemoteQuery query{
      endpoint_at(*url, arguments), arguments.text("--query").value_or(""),
      arguments.parse("--range", parse_duration).value_or(default_range),
      arguments.parse("--end", [&](const auto& text) { return parse_end(text, arguments); })};
  query.step = arguments.parse("--query-step", parse_duration);
  query.server.timeout =
      arguments.parse("--timeout", parse_duration).value_or(query.server.timeout);
  query.server.tenant = arguments.text("--tenant").value_or("");
  query.server.headers = arguments.parse_all("--header", [](std::string_view line) {
    const std::string_view name = trim(take_until(line, ':'));
    return Header::checked(name, line);
  });
  return query;
}

std::optional<RemoteQuery> remote_query(const Arguments& arguments) {
  if (arguments.has("--prometheus") && !arguments.has("--query"))
    throw UsageError("--prometheus needs --query PROMQL");
  return remote_server(arguments, std::chrono::days(7));
}

}  // namespace foreload
