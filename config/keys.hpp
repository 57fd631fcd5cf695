#pragma once

#include "config/config.hpp"
#include "config/setting.hpp"

namespace foreload {

// The tables that guard the HTTP port. They name files, relative to the config file's `folder`.

void read_tls(const Setting& table, const std::filesystem::path& folder, Config& config);

/// Also reads the secrets, which live in files of their own since a config is seldom private.
void read_auth(const Setting& table, const std::filesystem::path& folder, Config& config);

// Each is empty if the setting is. The file is opened now, so that its error can name this line.
std::filesystem::path readable_file(const Setting& value, const std::filesystem::path& folder);
std::string secret_in(const Setting& value, const std::filesystem::path& folder);

// The tables that say what a node's load is made of. They name signals, so they are read after
// the keys that decide which signals exist.

void read_capacities(const Setting& table, Config& config);
void read_dispatch(const Setting& table, Config& config);

// The keys that choose models: at the top of the file, and again in each `[signals.NAME]`.

/// The keys fill in `models`. The horizons can be checked only once the interval is known, so their
/// setting is kept in `horizons`.
std::vector<Setting::Key> model_keys(ModelSettings& models, std::optional<Setting>& horizons);

void read_signal_tables(const Setting& tables, Config& config);

// The tables that name other servers: those to probe, and the Prometheus to query.

// A relative path starts from `folder`.
void read_probes(const Setting& table, const std::filesystem::path& folder, Config& config);
void read_prometheus(const Setting& table, const std::filesystem::path& folder, Config& config);
void read_queries(const Setting& table, Config& config);

}  // namespace foreload
