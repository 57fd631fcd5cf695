#pragma once

// What each format's file is built on. It has one function, which looks for the format's marks in
// a document and returns a parser for it, or else an empty one.

#include <functional>
#include <memory>

#include "cli/reader/document.hpp"
#include "cli/reader/fields.hpp"
#include "cli/reader/table.hpp"
#include "cli/reader/time_column.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {

/// The series that a value belongs to.
struct Label {
  std::string_view owner;    ///< a host, a device or a query; may be empty
  std::string_view field;    ///< what was measured
  std::string_view alias{};  ///< another name by which it can be chosen
};

/// One pass over a document, which takes the values that a parser finds.
class Pass {
 public:
  virtual ~Pass() = default;

  /// A series whose cells are all text is left out. Elsewhere, such a cell is an Error.
  virtual void add(const Label& label, double time, std::string_view cell) = 0;
  virtual void add(const Label& label, double time, double value, Dimension dimension) = 0;

  /// The size of a series that has been added, as of this time.
  virtual void set_capacity(const Label& /*label*/, Sample /*capacity*/) {}

  virtual Remarks& remarks() = 0;

  /// Reads times. Where dates leave their order open, all of the file's decide, or else `usual`.
  virtual TimeColumn clock(std::optional<DateOrder> usual = std::nullopt) = 0;
};

/// Gives the same values on every pass. Throws Error.
using Parser = std::function<void(Pass&)>;

enum class Content : std::uint8_t {
  readings,  ///< of a system's load, which are never the durations of runs
  metrics,   ///< of anything
  events,    ///< requests or runs
};

/// The table of what a parser finds. The document must outlive it. Throws Error.
std::unique_ptr<Table> table_of(Document& document, Parser parser, Content content);

/// The words that are not empty, with a blank between each two.
std::string joined(std::initializer_list<std::string_view> words);

/// Adds `name=value` to an owner's name, or only the value if the tag has no name.
void append_tag(std::string& owner, std::string_view name, std::string_view value);

/// The separator with which one of the first lines is a header that passes the test.
std::optional<Splitter> splitter_of(const Document& document, bool (*is_header)(const Cells&));

/// Throws ShortRow or Error unless a row has so many cells.
void check_cell_count(std::size_t cells, std::size_t expected);

}  // namespace foreload
