#include "cli/report/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace foreload {

std::vector<std::size_t> ReportTable::widths() const {
  std::vector<std::size_t> widths(rows.front().size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], count_characters(row[i]));
  }
  return widths;
}

void ReportTable::narrow(std::size_t width, std::initializer_list<std::size_t> optional_columns) {
  constexpr std::size_t min_name_width = 24;
  const auto room_for_names = [&] {
    const std::vector<std::size_t> widths = this->widths();
    const std::size_t others = std::accumulate(widths.begin() + 1, widths.end(), 2 * widths.size());
    return width > others ? width - others : 0;
  };
  std::vector<std::size_t> dropped;
  for (const std::size_t column : optional_columns) {
    if (room_for_names() >= std::min(min_name_width, this->widths().front())) break;
    const auto gone_before =
        std::ranges::count_if(dropped, [&](auto each) { return each < column; });
    for (auto& row : rows)
      row.erase(row.begin() + static_cast<std::ptrdiff_t>(column) - gone_before);
    dropped.push_back(column);
  }
  const std::size_t name_width = std::max<std::size_t>(room_for_names(), 12);
  for (auto& row : rows) row.front() = shortened(row.front(), name_width);
}

std::string ReportTable::text() const {
  const std::vector<std::size_t> widths = this->widths();
  std::string text = title + '\n';
  for (const auto& row : rows) {
    text += fmt::format("  {:<{}}", row[0], widths[0]);
    for (std::size_t i = 1; i < row.size(); ++i) text += fmt::format("  {:>{}}", row[i], widths[i]);
    text += '\n';
  }
  return text;
}

std::string ReportTable::html() const {
  std::string html = fmt::format("<section class=\"card table\"><h2>{}</h2><table>\n<thead><tr>",
                                 escape_html(title));
  for (const std::string& cell : rows.front())
    html += fmt::format("<th>{}</th>", escape_html(cell));
  html += "</tr></thead>\n<tbody>\n";
  for (std::size_t row = 1; row < rows.size(); ++row) {
    html += "<tr>";
    for (std::size_t i = 0; i < rows[row].size(); ++i) {
      const bool has_figure = i > 0 && !figures.empty();
      html += fmt::format(
          "<td{}>{}</td>",
          has_figure ? fmt::format(" data-figure=\"{:.9g}\"", figures[row - 1][i - 1]) : "",
          escape_html(rows[row][i]));
    }
    html += "</tr>\n";
  }
  return html + "</tbody></table></section>\n";
}

std::string escape_html(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (std::string_view("&<>\"'").find(c) == std::string_view::npos) {
      escaped += c;
    } else {
      escaped += fmt::format("&#{};", static_cast<int>(c));
    }
  }
  return escaped;
}

std::string fixed(double number, int decimals) {
  return std::isfinite(number) ? fmt::format("{:.{}f}", number, decimals) : "-";
}

std::string percent(double share, int decimals) {
  return std::isfinite(share) ? fixed(100 * share, decimals) + '%' : "-";
}

std::string rounded(double number) {
  if (!std::isfinite(number)) return "-";
  return std::abs(number) >= 100 && std::abs(number) < 1e6 ? fixed(number, 0)
                                                           : fmt::format("{:.3g}", number);
}

}  // namespace foreload
