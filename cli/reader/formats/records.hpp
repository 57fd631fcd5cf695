#pragma once

// Many tools write the same records as rows under a header and as JSON objects. This reads both, so
// that each such tool has one parser.

#include "cli/reader/formats/parser.hpp"

namespace foreload {

/// Fields go by their names in lower case, without blanks or underscores: `Dag Id` is `dagid`.
std::string field_name(std::string_view written);

using FieldNames = std::vector<std::string>;

struct Record {
  FieldNames names;
  Cells cells{};  ///< none while only the names are being looked at

  [[nodiscard]] bool has(std::string_view name) const;
  [[nodiscard]] bool has_any(const FieldNames& wanted) const;

  /// Empty if there is no such field.
  std::string_view operator[](std::string_view name) const;

  /// The cell of the first of these fields that it has.
  [[nodiscard]] std::string_view first_of(const FieldNames& wanted) const;
};

/// How a format's records are known and found.
struct RecordMarks {
  /// Whether these are the names of its fields.
  std::function<bool(const Record&)> named;
  /// In JSON, the keys of lists of records. An object that has none is a record itself.
  std::vector<const char*> lists{};
  /// For a table with no header: the names, and whether a first row is one of theirs.
  FieldNames unwritten_names{};
  std::function<bool(const Cells&)> is_first_row{};
};

/// Calls a function on each record. Errors gain the file's name, and the line if there is one.
using EachRecord = std::function<void(const std::function<void(const Record&)>&)>;

/// Empty unless the document has the marks. A table is left to the general reader if the user names
/// its keys.
EachRecord find_records(Document& document, const RecordMarks& marks);

}  // namespace foreload
