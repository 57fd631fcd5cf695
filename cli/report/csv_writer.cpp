#include "cli/report/csv_writer.hpp"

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

CsvWriter& CsvWriter::number(std::optional<double> number) {
  std::array<char, 32> cell{};
  char* end = cell.data();
  const double value = number.value_or(NAN);
  if (value >= 1 && value < 1e15 && value == std::floor(value)) {
    end = fmt::format_to(end, FMT_COMPILE("{}"), static_cast<std::int64_t>(value));  // far quicker
  } else if (!std::isnan(value)) {
    end = fmt::format_to(end, FMT_COMPILE("{}"), value);
  }
  *end++ = ',';
  buffer_.append(cell.data(), static_cast<std::size_t>(end - cell.data()));
  return *this;
}

CsvWriter& CsvWriter::text(std::string_view text) {
  const bool quoted = text.find_first_of(",;\"\t\r\n") != std::string_view::npos;
  if (quoted) buffer_ += '"';
  if (text.find_first_of("=+-@\t\r") == 0) buffer_ += '\'';
  for (const char c : text) buffer_.append(c == '"' ? 2 : 1, c);
  buffer_ += quoted ? "\"," : ",";
  return *this;
}

void CsvWriter::row(std::initializer_list<std::optional<double>> numbers) {
  for (const auto& each : numbers) number(each);
  buffer_.back() = '\n';
  if (buffer_.size() >= piece_size) flush();
}

void CsvWriter::flush() {
  output_(buffer_);
  buffer_.clear();
}

}  // namespace foreload
