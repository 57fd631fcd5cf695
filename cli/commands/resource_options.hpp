#pragma once

// What `plan` and `size` share: where their series come from.

#include "cli/commands/command.hpp"
#include "cli/resources/sources.hpp"

namespace foreload {

/// `INPUT`, these `options`, and those that choose and describe series.
std::vector<Option> with_resource_options(std::vector<Option> options, const char* query_help);

/// Reads `85%` or `0.85`. Throws Error.
double parse_share(const std::string& text);

/// A file, or a server with queries or without, as the arguments give it.
class ResourceSource {
 public:
  /// Throws UsageError for arguments that do not go together.
  ResourceSource(const Arguments& arguments, const Horizon& horizon, bool needs_limit);

  /// Whether it is to find node_exporter's and the kubelet's series.
  [[nodiscard]] bool discovers() const { return discovers_; }
  [[nodiscard]] SteppedRange fleet_range() const;
  [[nodiscard]] const std::string& matchers() const { return matchers_; }

  /// For a report's heading.
  [[nodiscard]] std::string name() const;

  /// Passes each series of the file or the queries to `request.take`. Throws Error.
  void read_given();

  /// The error for when nothing is left to report on.
  [[nodiscard]] Error nothing_found(std::string_view sought) const;

  LeftOut left_out;
  ResourceRequest request;

 private:
  [[nodiscard]] std::vector<Trace> load_file(const std::string& file) const;

  ReadOptions options_;
  std::optional<std::string> file_;
  std::optional<RemoteQuery> server_;
  std::vector<QueryPair> queries_;
  std::string matchers_;
  bool discovers_ = false;
  bool needs_sizes_in_file_ = false;
};

}  // namespace foreload
