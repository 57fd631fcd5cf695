#pragma once

#include <cmath>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "cli/reader/quantity.hpp"
#include "core/signals/signal.hpp"

namespace foreload {

/// What a series is called: whose it is and what it measures, but no more than tells it from the
/// others. The alias has the rest, or is empty.
struct SeriesName {
  std::string name;
  std::string alias{};
  std::string field{};  ///< what it measures, without whose it is

  /// Of a series in a table that has, or has not, several owners and several fields.
  static SeriesName of(std::string_view owner, std::string_view field, bool several_owners,
                       bool several_fields);

  /// Whichever says more.
  [[nodiscard]] const std::string& in_full() const {
    return alias.size() > name.size() ? alias : name;
  }
};

/// The series in one file, whatever its format.
class Table {
 public:
  /// The most series that are read at once, and that a file may hold for one to be chosen.
  static constexpr std::size_t max_series = 10'000;
  static constexpr std::size_t max_listed_series = 100'000;

  /// The most samples that are held in memory at once.
  static constexpr std::size_t max_samples = 50'000'000;

  /// Takes a sample, and the place of its series among those asked for.
  using Sink = std::function<void(std::size_t place, Sample sample)>;

  virtual ~Table() = default;

  /// At least one.
  [[nodiscard]] virtual const std::vector<SeriesName>& names() const = 0;

  /// A series' name and, if the table has any, its labels.
  [[nodiscard]] virtual Signal signal(std::size_t series) const { return {names()[series].name}; }

  /// Gives every sample of these series in the file's order. It can be repeated. Throws Error.
  virtual void scan(std::span<const std::size_t> series, const Sink& sink) = 0;

  /// The kind of unit that its cells were written in, once it has been scanned.
  [[nodiscard]] virtual Dimension dimension(std::size_t /*series*/) const { return {}; }

  /// The newest size that the file gives for a series, once it has been scanned; NaN if none.
  [[nodiscard]] virtual double capacity(std::size_t /*series*/) const { return NAN; }

  /// The columns that have text where numbers would be.
  [[nodiscard]] virtual std::vector<SeriesName> unread() const { return {}; }

  /// What was guessed of the file, with the flags that change it; a line for each guess.
  [[nodiscard]] virtual std::vector<std::string> guesses() const { return {}; }

  /// Whether its samples are requests or runs, of which several may share a time.
  [[nodiscard]] virtual bool has_events() const { return false; }
};

/// The place of the one that the user means by `wanted`: a name, in any letter case; a number from
/// 1; or words that are all in just one name. Throws Error, naming `flag`.
std::size_t find_series(std::span<const SeriesName> names, std::string_view wanted,
                        std::string_view flag);
std::size_t find_column(std::span<const std::string> names, std::string_view wanted,
                        std::string_view flag);

/// The same names, with ` (2)` after the second use of one, and so on.
std::vector<std::string> numbered(std::vector<std::string> names);

}  // namespace foreload
