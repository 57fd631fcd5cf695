#pragma once

// What the logs of schedulers and load testers have in common.

#include "cli/reader/formats/records.hpp"

namespace foreload {

/// The fields that time a run. Of each kind, the first that a record has is used.
struct RunFields {
  FieldNames start;
  FieldNames duration;
  FieldNames end;
  double seconds_per_unit = 1;

  /// With those that the user has named instead.
  [[nodiscard]] RunFields as_asked(const ReadOptions& options) const;

  [[nodiscard]] bool are_in(const Record& record) const {
    if (!record.has_any(start))
      return !start.empty() && record.has_any(duration) && record.has_any(end);
    return record.has_any(duration) || record.has_any(end);
  }
};

/// Adds each run as a sample: its start, and its seconds if it has ended well.
class RunReader {
 public:
  RunReader(Pass& pass, const RunFields& fields)
      : pass_(pass), fields_(fields), starts_(pass.clock()), ends_(pass.clock()) {}

  /// A run that has not started is left out. Throws Error.
  void add(const Label& job, const Record& record, bool succeeded);

  /// Whether a field says that the run ended well, or the log has no such field.
  [[nodiscard]] bool says_success(const Record& record, std::string_view field) const;

 private:
  double seconds_of(const Record& record, double start);

  Pass& pass_;
  const RunFields& fields_;
  TimeColumn starts_;
  TimeColumn ends_;
};

}  // namespace foreload
