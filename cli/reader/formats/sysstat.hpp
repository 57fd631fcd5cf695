#pragma once

// What the reports of sar, mpstat, pidstat and iostat have in common.

#include "cli/reader/formats/reports.hpp"

namespace foreload {

/// `Linux 6.1.0 (web-1)  03/21/2024  _x86_64_  (4 CPU)`, which starts each report. The sar of
/// Solaris, AIX and HP-UX has one too.
struct Banner {
  std::string_view host;
  Stamp date;

  static std::optional<Banner> in(std::string_view line);
};

bool has_banner(const Document& document);

/// Whether one of the first lines has one of these words.
bool head_has_word(const Document& document, std::initializer_list<std::string_view> words);

bool has_several_hosts(Document& document);

/// Month first, if the dates and the clock are those of the United States' locale.
std::optional<DateOrder> order_of_locale(const Document& document);

}  // namespace foreload
