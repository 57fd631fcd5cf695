#include "cli/reader/workbook.hpp"

#include <minizip/unzip.h>

#include <algorithm>
#include <map>
#include <memory>
#include <vector>

#include "cli/reader/cell_style.hpp"
#include "cli/reader/sheet_rows.hpp"
#include "cli/reader/table.hpp"
#include "cli/reader/temporary_file.hpp"
#include "cli/reader/xml.hpp"
#include "core/text/encoding.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

constexpr std::uint64_t max_held_part = 64 << 20;

/// The zip archive of a workbook, whose parts are XML.
class Package {
 public:
  explicit Package(const Descriptor& file) {
    zlib_filefunc64_def access;
    fill_fopen64_filefunc(&access);
    access.zopen64_file = [](void*, const void* opened, int) -> void* {
      return fdopen(dup(static_cast<const Descriptor*>(opened)->get()), "rb");
    };
    zip_.reset(unzOpen2_64(&file, &access));
    if (!zip_) throw Error("this is a damaged workbook or zip archive; save it as CSV");
  }

  /// False if there is no such part. One whose contents are `held` in memory has a lower limit.
  bool parse(const std::string& part, bool held, const XmlHandlers& handlers) {
    constexpr int ignoring_case = 2;
    if (unzLocateFile(zip_.get(), part.c_str(), ignoring_case) != UNZ_OK) return false;
    const auto damaged = [&] { return Error("its part {} is damaged", quote(part)); };
    unz_file_info64 entry{};
    if (unzGetCurrentFileInfo64(zip_.get(), &entry, nullptr, 0, nullptr, 0, nullptr, 0) != UNZ_OK)
      throw damaged();
    // No more is ever unpacked than the entry claims.
    unpacked_ += entry.uncompressed_size;
    check_input_size("unpacked, it", std::max<std::uint64_t>(unpacked_, entry.uncompressed_size));
    if (held && entry.uncompressed_size > max_held_part)
      throw Error("its part {} is over the limit of {} MiB", quote(part), max_held_part >> 20);
    if (unzOpenCurrentFile(zip_.get()) != UNZ_OK) throw damaged();

    const auto append_to = [&](std::string& piece) {
      constexpr unsigned size = 64 << 10;
      piece.resize(size);
      const int count = unzReadCurrentFile(zip_.get(), piece.data(), size);
      if (count < 0) throw damaged();
      piece.resize(static_cast<std::size_t>(count));
      return count > 0;
    };
    parse_xml(append_to, handlers);
    if (unzCloseCurrentFile(zip_.get()) != UNZ_OK) throw damaged();
    return true;
  }

 private:
  std::unique_ptr<void, int (*)(unzFile)> zip_{nullptr, unzClose};
  std::uint64_t unpacked_ = 0;
};

/// Gathers the runs of a string, without the phonetic guides that Japanese ones carry.
struct RichText {
  std::string text;
  bool in_guide = false;

  void open(std::string_view element) { in_guide |= element == "rPh"; }
  void close(std::string_view element, std::string_view content) {
    if (element == "rPh") in_guide = false;
    if (element == "t" && !in_guide && text.size() < (1 << 20)) text += content;
  }
};

std::string as_csv_text(std::string_view text) {
  std::string cell = "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, is_space(c) ? ' ' : c);
  return cell + '"';
}

class Workbook {
 public:
  struct Tab {
    std::string name;
    std::string part;
    bool hidden;
  };

  explicit Workbook(const Descriptor& file) : package_(file) {
    read_tabs();
    read_styles();
    read_strings();
  }

  [[nodiscard]] const std::vector<Tab>& tabs() const { return tabs_; }

  /// Returns how many of its rows hold a digit. Cells that are merged down a column are found at
  /// the sheet's end, and added to `merged`; those that are there already are filled in.
  std::size_t write_csv(const Tab& tab, TemporaryFile& csv, MergedCells& merged) {
    SheetRows rows(csv, merged);
    std::string type;
    std::size_t style = 0;
    RichText value;
    const auto open = [&](std::string_view element, const XmlAttributes& attributes) {
      value.open(element);
      if (element == "row") rows.begin_row(to_number<std::size_t>(attributes["r"]));
      if (element == "mergeCell") note_merged(attributes["ref"], merged);
      if (element != "c") return;
      rows.begin_cell(column_number(attributes["r"]));
      type = attributes["t"];
      style = to_number<std::size_t>(attributes["s"]).value_or(0);
      value = {};
    };
    const auto close = [&](std::string_view element, std::string_view text) {
      value.close(element, text);
      if (element == "v") value.text = text;
      if (element == "c") rows.add(cell_text(value.text, type, style));
      if (element == "row") rows.end_row();
    };
    package_.parse(tab.part, false, {open, close});
    return rows.with_digits();
  }

 private:
  void read_tabs() {
    std::map<std::string, std::string, std::less<>> parts;
    const auto relation = [&](std::string_view element, const XmlAttributes& attributes) {
      if (element != "Relationship") return;
      const std::string target(attributes["Target"]);
      parts.emplace(attributes["Id"], target.starts_with('/') ? target.substr(1) : "xl/" + target);
    };
    package_.parse("xl/_rels/workbook.xml.rels", true, {relation});
    const auto tab = [&](std::string_view element, const XmlAttributes& attributes) {
      constexpr std::size_t max_tabs = 1000;
      if (element == "workbookPr") from_1904_ |= is_one_of(attributes["date1904"], {"1", "true"});
      const auto part = parts.find(attributes["id"]);
      if (element != "sheet" || part == parts.end()) return;
      if (tabs_.size() == max_tabs) throw Error("over the limit of {} sheets", max_tabs);
      tabs_.push_back({printable(attributes["name"]), part->second.substr(0, 256),
                       is_one_of(attributes["state"], {"hidden", "veryHidden"})});
    };
    package_.parse("xl/workbook.xml", true, {tab});
    if (tabs_.empty())
      throw Error("this is a zip archive but no .xlsx workbook; unpack it, or save it as CSV");
  }

  void read_styles() {
    std::map<unsigned, CellStyle> custom;
    std::string list;
    const auto open = [&](std::string_view element, const XmlAttributes& attributes) {
      if (is_one_of(element, {"numFmts", "cellStyleXfs", "cellXfs", "dxfs"})) list = element;
      const auto format = to_number<unsigned>(attributes["numFmtId"]).value_or(0);
      if (element == "numFmt" && list == "numFmts")
        custom[format] = custom_style(attributes["formatCode"]);
      if (element == "xf" && list == "cellXfs")
        styles_.push_back(custom.contains(format) ? custom[format] : built_in_style(format));
    };
    package_.parse("xl/styles.xml", true, {open});
  }

  void read_strings() {
    RichText string;
    const auto open = [&](std::string_view element, const XmlAttributes&) { string.open(element); };
    const auto close = [&](std::string_view element, std::string_view text) {
      string.close(element, text);
      if (element != "si") return;
      strings_ += std::exchange(string, {}).text;
      string_starts_.push_back(strings_.size());
    };
    package_.parse("xl/sharedStrings.xml", true, {open, close});
  }

  [[nodiscard]] std::string cell_text(std::string_view value, std::string_view type,
                                      std::size_t style) const {
    if (value.empty() || type == "e") return "";
    if (type == "b") return value == "0" ? "false" : "true";
    if (type == "s") {
      const auto index = to_number<std::size_t>(value).value_or(SIZE_MAX);
      if (index >= string_starts_.size() - 1) throw Error("a cell's text is missing from it");
      return as_csv_text(std::string_view(strings_).substr(
          string_starts_[index], string_starts_[index + 1] - string_starts_[index]));
    }
    if ((!type.empty() && type != "n") || !to_number<double>(value)) return as_csv_text(value);
    return styled(value, style < styles_.size() ? styles_[style] : CellStyle::number, from_1904_);
  }

  Package package_;
  std::vector<Tab> tabs_;
  std::vector<CellStyle> styles_;
  std::string strings_;
  std::vector<std::size_t> string_starts_{0};
  bool from_1904_ = false;
};

}  // namespace

Sheet read_sheet(const Descriptor& workbook, const std::string& name,
                 const std::optional<std::string>& wanted, const Log& log) try {
  Workbook book(workbook);
  std::vector<std::string> names;
  for (const auto& tab : book.tabs()) names.push_back(tab.name);
  const auto tabs = wanted
                        ? std::span(book.tabs()).subspan(find_column(names, *wanted, "--sheet"), 1)
                        : std::span(book.tabs());
  for (const auto& tab : tabs) {
    if (tab.hidden && !wanted) continue;
    TemporaryFile csv("as text, its sheet");
    // A cover sheet has a few lines, and a date or two in them.
    constexpr std::size_t rows_of_a_table = 5;
    MergedCells merged;
    if (book.write_csv(tab, csv, merged) < rows_of_a_table && tabs.size() > 1) continue;
    if (!merged.empty()) book.write_csv(tab, csv = TemporaryFile("as text, its sheet"), merged);
    if (tabs.size() > 1) {
      log(Severity::warning, fmt::format("{} has {} sheets; reading {} (change that with --sheet)",
                                         name, names.size(), quote(tab.name)));
    }
    return {tab.name, csv.finish()};
  }
  const std::vector<std::string_view> known(names.begin(), names.end());
  throw Error("no sheet has a table of any length; choose one with --sheet: {}", list_of(known));
} catch (const Error& error) {
  throw Error("{}: {}", name, error.what());
}

}  // namespace foreload
