#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "http/endpoint.hpp"
#include "offline/reader/options.hpp"
#include "offline/reader/quantity.hpp"
#include "offline/reader/source.hpp"
#include "query/answer.hpp"

namespace foreload {

/// The series in one file, whatever its format.
class Table {
 public:
  static constexpr std::size_t most_series = 10'000;

  /// The most samples that are held in memory at once.
  static constexpr std::size_t most_samples = 50'000'000;

  /// Takes a sample, and the place of its series among those asked for.
  using Sink = std::function<void(std::size_t place, Sample sample)>;

  virtual ~Table() = default;

  /// At least one, and no two alike.
  [[nodiscard]] virtual const std::vector<std::string>& names() const = 0;

  /// Gives every sample of these series in the file's order. It can be repeated. Throws Error.
  virtual void scan(std::span<const std::size_t> series, const Sink& sink) = 0;

  /// The kind of unit that its cells were written in, once it has been scanned.
  [[nodiscard]] virtual Dimension dimension(std::size_t /*series*/) const { return {}; }
};

// Each throws Error.

/// Lines of cells: CSV in all its forms, dstat, `sadf -d`, vmstat.
std::unique_ptr<Table> open_delimited(Source source, const ReadOptions& options);

/// The answer to a Prometheus range query.
std::unique_ptr<Table> open_prometheus_json(const Source& source, const ReadOptions& options);

struct RemoteQuery {
  Endpoint server;
  std::string promql;
  Duration range{};
  std::optional<double> end{};  ///< Unix seconds; now, if it is empty
  std::optional<Duration> step{};
};

/// Asks a Prometheus server, in as many pieces as it takes.
std::vector<QuerySeries> read_prometheus(const RemoteQuery& remote, Duration step, const Log& log);
std::unique_ptr<Table> open_prometheus(const RemoteQuery& remote, Duration step, const Log& log);

/// The place of the name that the user means by `wanted`: that name exactly, or in another letter
/// case, or a number from 1, or a part of just one name.
std::size_t find_column(std::span<const std::string> names, std::string_view wanted,
                        std::string_view flag);

}  // namespace foreload
