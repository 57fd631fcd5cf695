#include "cli/report/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace foreload {

std::vector<std::size_t> ReportTable::widths() const {
  std::vector<std::size_t> widths(rows.front().size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], count_characters(row[i]));
  }
  return widths;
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
  std::string html =
      fmt::format("<section class=\"card table\"><h2>{}</h2><table>\n", escape_html(title));
  for (const auto& row : rows) {
    html += "<tr>";
    for (const std::string& cell : row) {
      html += fmt::format("<{0}>{1}</{0}>", &row == &rows.front() ? "th" : "td", escape_html(cell));
    }
    html += "</tr>\n";
  }
  return html + "</table></section>\n";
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
