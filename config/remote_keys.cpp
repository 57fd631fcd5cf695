#include "config/keys.hpp"

#include "collectors/query/resources.hpp"
#include "core/signals/descriptor.hpp"
#include "core/signals/slot.hpp"
#include "core/text/encoding.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;
using S = const Setting&;

// Each has a thread, and another while it looks up a name.
constexpr std::size_t max_probes = 16;
constexpr std::size_t max_queries = 8;

constexpr std::size_t max_series = 100'000;

/// Empty for a pipe, which gives its secret only once.
fs::path rereadable_file(S value, const fs::path& folder) {
  std::error_code absent;
  const fs::path path = fs::absolute(folder / value.text(), absent);
  return !value.text().empty() && fs::is_regular_file(path, absent) ? path : fs::path();
}

/// Reads a table with the keys of an endpoint, and with these others.
void read_endpoint(S table, const fs::path& folder, Endpoint& to, std::vector<Setting::Key> keys) {
  keys.insert(
      keys.end(),
      {{"url", [&](S value) { to.url = value.text().empty() ? Url() : Url::parse(value.text()); }},
       {"timeout", [&](S value) { to.timeout = value.duration(10ms, 5min); }},
       {"ca_file", [&](S value) { to.ca_file = readable_file(value, folder); }},
       {"token_file",
        [&](S value) {
          to.token = secret_in(value, folder);
          to.token_file = rereadable_file(value, folder);
        }},
       {"user", [&](S value) { to.user = value.text(); }},
       {"password_file", [&](S value) {
          to.password = secret_in(value, folder);
          to.password_file = rereadable_file(value, folder);
        }}});
  table.table(keys);
  std::error_code absent;
  if (!to.ca_file.empty()) to.ca_file_written = fs::last_write_time(to.ca_file, absent);
  if (to.user.empty() != to.password.empty()) throw Error("give both user and password_file");
  if (!to.user.empty() && !to.token.empty()) throw Error("give a token or a user, not both");
}

ProbeSettings read_probe(S value, const fs::path& folder) {
  ProbeSettings probe;
  if (value.is_text()) {
    probe.target.url = Url::parse(value.text());
    return probe;
  }
  read_endpoint(value, folder, probe.target,
                {{"interval", [&](S key) { probe.interval = key.duration(100ms, slot_length); }},
                 {"max_bytes", [&](S key) { probe.max_bytes = key.count(1, 1 << 30); }}});
  if (probe.target.url.host.empty()) throw Error("give its url");
  return probe;
}

QuerySettings read_query(S value) {
  QuerySettings query;
  const ExportedResource* resource = nullptr;
  if (value.is_text()) {
    query.promql = value.text();
  } else {
    value.table({
        {"query", [&](S key) { query.promql = key.text(); }},
        {"resource", [&](S key) { resource = &find_resource(key.text()); }},
        {"unit", [&](S key) { query.unit = parse_unit(key.text()); }},
        {"step", [&](S key) { query.step = key.duration(100ms, slot_length); }},
        {"backfill", [&](S key) { query.backfill = key.duration(1s, 24h * 35); }},
        {"limit", [&](S key) { query.limit = key.count(1, max_series); }},
    });
  }
  if (resource != nullptr) {
    if (!query.promql.empty()) throw Error("give a query or a resource, not both");
    query.promql = resource->share_query(query.step);
    query.unit = Unit::ratio;
    query.kind = resource->kind;
  }
  if (trim(query.promql).empty()) throw Error("give its query, or a resource");
  return query;
}

}  // namespace

void read_probes(S table, const fs::path& folder, Config& config) {
  table.entries([&](const std::string& name, S value) {
    if (name.empty() || printable(name) != name) throw Error("give it a printable name");
    if (config.probes.size() == max_probes) throw Error("over the limit of {} probes", max_probes);
    config.probes[name] = read_probe(value, folder);
  });
}

void read_prometheus(S table, const fs::path& folder, Config& config) {
  read_endpoint(table, folder, config.prometheus,
                {{"tenant", [&](S value) { config.prometheus.tenant = value.text(); }},
                 {"headers",
                  [&](S headers) {
                    headers.entries([&](const std::string& name, S value) {
                      config.prometheus.headers.push_back(Header::checked(name, value.text()));
                    });
                  }},
                 {"shard", [&](S value) { config.shard = Shard::parse(value.text()); }}});
}

void read_queries(S table, Config& config) {
  table.entries([&](const std::string& name, S value) {
    if (!is_signal_name(name)) throw Error("it names a signal, so use {}", signal_name_rule);
    if (find_built_in(name) != nullptr)
      throw Error("one of the agent's own signals has this name; choose another");
    if (config.prometheus.url.host.empty()) throw Error("give the url in [prometheus]");
    if (config.queries.size() == max_queries)
      throw Error("over the limit of {} queries", max_queries);
    config.queries[name] = read_query(value);
  });
}

}  // namespace foreload
