#pragma once

#include <map>
#include <mutex>
#include <set>
#include <string>
#include <vector>

namespace foreload {

/// Counts the series that a report leaves out, by the reason. Any thread may add to it.
class LeftOut {
 public:
  static constexpr std::string_view ended = "has ended";
  static constexpr std::string_view no_value = "has no value";

  /// The reason reads on from "it", as in "is read-only".
  void add(std::string_view reason, std::string name);
  void add_unnamed(std::string_view reason, std::size_t count);

  /// For each reason, a sentence such as "Left out 2 series, as each is read-only: a, b."
  [[nodiscard]] std::vector<std::string> sentences() const;

 private:
  struct Tally {
    std::size_t count = 0;
    std::set<std::string> first_names;
  };

  mutable std::mutex mutex_;
  std::map<std::string, Tally> tallies_;
};

}  // namespace foreload
