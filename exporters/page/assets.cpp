#include "exporters/page/assets.hpp"

#include <algorithm>
#include <array>

namespace foreload {
namespace {

using namespace std::string_view_literals;

constexpr auto assets = std::to_array<Asset>({
#include "page/assets.inc"
});

}  // namespace

const Asset* find_asset(std::string_view path) {
  const auto* const found = std::ranges::find(assets, path, &Asset::path);
  return found == assets.end() ? nullptr : found;
}

}  // namespace foreload
