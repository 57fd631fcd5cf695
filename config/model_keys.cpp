#include "config/keys.hpp"

#include <algorithm>

#include "config/resolve.hpp"
#include "core/text/encoding.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

constexpr std::size_t max_models = 16;
constexpr std::size_t max_signal_tables = 256;

std::vector<std::string> read_specs(const Setting& list, std::string (*check)(std::string_view)) {
  std::vector<std::string> specs;
  list.items(1, max_models, [&](const Setting& item) {
    const std::string spec = check(item.text());
    if (std::ranges::count(specs, spec) > 0) throw Error("{} is listed twice", quote(spec));
    specs.push_back(spec);
  });
  return specs;
}

std::vector<Horizon> read_horizons(const Setting& list) {
  std::vector<Horizon> horizons;
  list.items(1, max_models, [&](const Setting& item) {
    horizons.push_back(
        Horizon::parse(item.is_number() ? fmt::format("{}", item.number()) : item.text()));
  });
  return horizons;
}

}  // namespace

std::vector<Setting::Key> model_keys(ModelSettings& models, std::optional<Setting>& horizons) {
  using S = const Setting&;
  return {
      {"trackers", [&](S value) { models.trackers = read_specs(value, checked_tracker); }},
      {"predictors", [&](S value) { models.predictors = read_specs(value, checked_predictor); }},
      {"batch_predictors",
       [&](S value) { models.batch_predictors = read_specs(value, checked_batch_predictor); }},
      {"horizons", [&](S value) { models.horizons = read_horizons(horizons.emplace(value)); }},
      {"level", [&](S value) { models.level = checked_level(value.number()); }},
  };
}

void read_signal_tables(const Setting& tables, Config& config) {
  tables.entries([&](const std::string& pattern, const Setting& table) {
    if (pattern.empty() || printable(pattern) != pattern)
      throw Error("name it by a signal or a shell pattern, such as [signals.\"disk_*\"]");
    if (config.signals.size() == max_signal_tables)
      throw Error("over the limit of {} tables; use patterns", max_signal_tables);
    SignalSettings& settings = config.signals.emplace_back(SignalSettings{pattern});
    std::optional<Setting> horizons;
    std::vector<Setting::Key> keys = model_keys(settings.models, horizons);
    keys.push_back(
        {"kind", [&](const Setting& value) { settings.kind = parse_kind(value.text()); }});
    keys.push_back({"anomalies", [&](const Setting& value) { settings.anomalies = value.flag(); }});
    table.table(keys);
    if (horizons) horizons->blame([&] { check_horizons(config); });
  });
}

}  // namespace foreload
