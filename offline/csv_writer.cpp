#include "offline/csv_writer.hpp"

#include <fmt/compile.h>

#include <array>
#include <cmath>
#include <utility>

namespace foreload {
namespace {

constexpr std::size_t piece_size = 64 << 10;

}  // namespace

CsvWriter::CsvWriter(std::string_view header, Output output)
    : output_(std::move(output)), buffer_(std::string(header) + '\n') {}

void CsvWriter::row(std::initializer_list<std::optional<double>> numbers) {
  for (const auto& number : numbers) {
    std::array<char, 32> cell{};
    char* end = cell.data();
    if (number && !std::isnan(*number)) end = fmt::format_to(end, FMT_COMPILE("{}"), *number);
    *end++ = ',';
    buffer_.append(cell.data(), static_cast<std::size_t>(end - cell.data()));
  }
  buffer_.back() = '\n';
  if (buffer_.size() >= piece_size) flush();
}

void CsvWriter::flush() {
  output_(buffer_);
  buffer_.clear();
}

}  // namespace foreload
