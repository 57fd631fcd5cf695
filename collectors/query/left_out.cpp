#include "collectors/query/left_out.hpp"

#include <fmt/format.h>

#include "core/text/strings.hpp"

namespace foreload {

void LeftOut::add(std::string_view reason, std::string name) {
  constexpr std::size_t max_names = 5;
  const std::scoped_lock lock(mutex_);
  Tally& tally = tallies_[std::string(reason)];
  ++tally.count;
  tally.first_names.insert(std::move(name));
  if (tally.first_names.size() > max_names)
    tally.first_names.erase(std::prev(tally.first_names.end()));
}

void LeftOut::add_unnamed(std::string_view reason, std::size_t count) {
  const std::scoped_lock lock(mutex_);
  if (count > 0) tallies_[std::string(reason)].count += count;
}

std::vector<std::string> LeftOut::sentences() const {
  const std::scoped_lock lock(mutex_);
  std::vector<std::string> sentences;
  for (const auto& [reason, tally] : tallies_) {
    const auto& [count, names] = tally;
    sentences.push_back(fmt::format(
        "Left out {}, as {} {}{}{}{}.", counted(count, "series"), count == 1 ? "it" : "each",
        reason, names.empty() ? "" : ": ", fmt::join(names, ", "),
        !names.empty() && count > names.size() ? fmt::format(" and {} more", count - names.size())
                                               : ""));
  }
  return sentences;
}

}  // namespace foreload
