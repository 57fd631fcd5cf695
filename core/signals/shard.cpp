#include "core/signals/shard.hpp"

#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {

Shard Shard::parse(std::string_view text) {
  std::string_view rest = text;
  const auto index = to_number<std::uint64_t>(trim(take_until(rest, '/')));
  const auto count = to_number<std::uint64_t>(trim(rest));
  if (!index || !count || *index >= *count)
    throw Error("{} is not a shard; of four, write 0/4, 1/4, 2/4 or 3/4", quote(text));
  return {*index, *count};
}

// The hash's low bits hardly mix, so the high half is folded onto them.
bool Shard::holds(const Labels& labels) const {
  const std::uint64_t hash = stable_hash(Signal{.name = "", .labels = labels}.selector());
  return (hash ^ (hash >> 32)) % count == index;
}

}  // namespace foreload
