#include "core/text/calendar_names.hpp"

#include <algorithm>
#include <array>

#include "core/text/encoding.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

// English comes first in each row.
constexpr std::array<std::wstring_view, 12> month_names{
    L" january januar janvier enero gennaio janeiro januari jänner январь января",
    L" february februar février febrero febbraio fevereiro februari февраль февраля",
    L" march märz mrz mars marzo março maart mrt марта",
    L" april avril abril aprile апрель апреля",
    L" may mai mayo maggio maio mei май мая",
    L" june juni juin junio giugno junho июнь июня",
    L" july juli juillet julio luglio julho июль июля",
    L" august août agosto augustus августа",
    L" september septembre septiembre settembre setembro сентябрь сентября",
    L" october oktober octobre octubre ottobre outubro октябрь октября",
    L" november novembre noviembre novembro ноябрь ноября",
    L" december dezember décembre diciembre dicembre dezembro декабрь декабря"};

constexpr std::wstring_view english_weekdays =
    L" monday tuesday wednesday thursday friday saturday sunday ";
constexpr std::wstring_view other_weekdays =
    L" mo di mi do fr sa so ma wo vr za zo lun mer jeu ven sam dim mié jue vie sáb dom gio sab seg"
    L" ter qua qui sex пн вт ср чт пт сб вс ";

/// The bytes of the letter at the start of `text`, or 0.
std::size_t letter_length(std::string_view text) {
  if (text.empty()) return 0;
  const bool accented_or_cyrillic = text[0] == '\xC3' || text[0] == '\xD0' || text[0] == '\xD1';
  if (accented_or_cyrillic) return text.size() > 1 ? 2 : 0;
  return is_letter(text[0]) ? 1 : 0;
}

constexpr std::size_t min_abbreviation = 3;

}  // namespace

bool starts_with_letter(std::string_view text) {
  return letter_length(text) > 0;
}

std::string_view take_letters(std::string_view& text) {
  const std::string_view all = text;
  while (starts_with_letter(text)) text.remove_prefix(letter_length(text));
  return all.substr(0, all.size() - text.size());
}

std::optional<NamedMonth> month_named(std::string_view word) {
  if (count_characters(word) < min_abbreviation) return std::nullopt;
  const std::wstring start = L' ' + case_folded(word);
  for (int number = 1; const std::wstring_view names : month_names) {
    if (const auto at = names.find(start); at != std::wstring_view::npos)
      return NamedMonth{number, at == 0};
    ++number;
  }
  return std::nullopt;
}

bool names_a_weekday(std::string_view word, bool in_any_language) {
  const std::wstring start = L' ' + case_folded(word);
  if (word.size() >= min_abbreviation && english_weekdays.find(start) != std::wstring::npos)
    return true;
  return in_any_language && other_weekdays.find(start + L' ') != std::wstring::npos;
}

}  // namespace foreload
