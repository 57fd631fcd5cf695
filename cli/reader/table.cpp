#include "cli/reader/table.hpp"

#include <algorithm>
#include <map>

#include "cli/reader/fields.hpp"
#include "core/text/encoding.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

/// Whether `word` is in `text` with nothing on either side that `joins` it to a longer one.
bool stands_in(std::wstring_view text, std::wstring_view word, bool (*joins)(wchar_t)) {
  for (auto at = text.find(word); at != std::wstring_view::npos; at = text.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || !joins(text[at - 1])) && (end == text.size() || !joins(text[end]))) return true;
  }
  return false;
}

/// Tries one way of matching after another, until one fits just one name.
class NameSearch {
 public:
  explicit NameSearch(std::span<const SeriesName> names) : names_(names) {}

  bool finds(const std::function<bool(const SeriesName&)>& matches) {
    std::vector<std::string_view> found;
    for (std::size_t i = 0; i < names_.size(); ++i) {
      if (!matches(names_[i])) continue;
      // The second half of a pair has all the words of the first.
      const std::string& name = names_[i].name;
      if (!found.empty() && name.starts_with(found.back()) &&
          is_one_of(name.substr(found.back().size()), {" limit", " out"}))
        continue;
      found.emplace_back(name);
      place = i;
    }
    if (found.size() > 1) candidates = found;
    return found.size() == 1;
  }

  std::size_t place = 0;
  std::vector<std::string_view> candidates;  ///< of the last way that fitted several

 private:
  std::span<const SeriesName> names_;
};

}  // namespace

SeriesName SeriesName::of(std::string_view owner, std::string_view field, bool several_owners,
                          bool several_fields) {
  const std::string both(trim(fmt::format("{} {}", owner, field)));
  if (owner.empty() || field.empty() || (several_owners && several_fields))
    return {both, {}, std::string(field)};
  return {std::string(several_owners ? owner : field), both, std::string(field)};
}

std::size_t find_series(std::span<const SeriesName> names, std::string_view wanted,
                        std::string_view flag) {
  NameSearch search(names);
  const std::wstring folded = case_folded(trim(wanted));
  if (search.finds([&](const auto& each) { return each.name == wanted; }) ||
      search.finds([&](const auto& each) { return case_folded(each.name) == folded; }) ||
      search.finds([&](const auto& each) { return case_folded(each.alias) == folded; }))
    return search.place;

  if (const auto number = to_number<std::size_t>(wanted)) {
    const std::string unnamed = fmt::format("column {}", *number);
    if (search.finds([&](const auto& each) { return each.name == unnamed; })) return search.place;
    if (*number >= 1 && *number <= names.size()) return *number - 1;
  } else if (search.finds([&](const auto& each) {
               return case_folded(each.name).find(folded) != std::wstring::npos;
             })) {
    return search.place;
  }

  Cells parts;
  split_words(wanted, parts);
  std::vector<std::wstring> words(parts.size());
  std::ranges::transform(parts, words.begin(), case_folded);
  // Of `sda` and `sda1`, or `eth0` and `eth0.7`, the one that has the word whole is meant.
  using Joins = bool (*)(wchar_t);
  for (const Joins joins : std::initializer_list<Joins>{
           [](wchar_t) { return false; }, [](wchar_t c) { return c > 127 || std::isalnum(c) != 0; },
           [](wchar_t c) { return c != ' ' && c != '='; }}) {
    if (search.finds([&](const SeriesName& each) {
          const std::wstring text = case_folded(each.name + ' ' + each.alias);
          return std::ranges::all_of(
              words, [&](const auto& word) { return stands_in(text, word, joins); });
        }))
      return search.place;
  }
  if (!search.candidates.empty())
    throw Error("{} {} could be {}", flag, quote(wanted), list_of(search.candidates));
  std::vector<std::string_view> known(names.size());
  std::ranges::transform(names, known.begin(), &SeriesName::name);
  throw Error("{} {} is not in the file; {}", flag, quote(wanted), suggest(wanted, known));
}

std::size_t find_column(std::span<const std::string> names, std::string_view wanted,
                        std::string_view flag) {
  std::vector<SeriesName> plain;
  for (const std::string& name : names) plain.push_back({name});
  return find_series(plain, wanted, flag);
}

std::vector<std::string> numbered(std::vector<std::string> names) {
  std::map<std::string, std::size_t> uses;
  for (std::string& name : names) {
    if (const auto use = ++uses[name]; use > 1) name += fmt::format(" ({})", use);
  }
  return names;
}

}  // namespace foreload
