#include "cli/reader/run_status.hpp"

#include <algorithm>
#include <array>

#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

/// The starts of words, since Slurm cuts a long state short.
constexpr auto stems_of_not_done = std::to_array<std::string_view>(
    {"fail",    "error",    "cancel", "abort",    "kill",       "timeout",  "timed",   "preempt",
     "memory",  "out of",   "oom",    "skip",     "running",    "progress", "pending", "queue",
     "requeue", "request",  "wait",   "false",    "exceed",     "evict",    "crash",   "deadline",
     "suspend", "revoke",   "resiz",  "retry",    "reschedul",  "schedul",  "defer",   "restart",
     "remove",  "shutdown", "stale",  "required", "completing", "configur"});

bool has_word_of_not_done(std::string_view status) {
  std::string words;  // DeadlineExceeded has two
  for (const char c : status) {
    const bool starts_word = c >= 'A' && c <= 'Z' && !words.empty() && words.back() >= 'a';
    words.append(starts_word ? " " : "") += is_letter(c) ? c : ' ';
  }
  words = ' ' + lowercase(words);
  return std::ranges::any_of(stems_of_not_done, [&](std::string_view stem) {
    return words.find(fmt::format(" {}", stem)) != std::string::npos;
  });
}

}  // namespace

bool says_not_done(std::string_view status, Remarks& remarks) {
  if (status.find_first_not_of("0123456789:-") == std::string_view::npos)
    return status.find_first_of("123456789") != std::string_view::npos;
  if (is_one_of(status, {"success", "successful", "succeeded", "completed", "complete", "complet+",
                         "cd", "ok", "pass", "passed", "done", "finished", "true"}))
    return false;
  if (is_one_of(status, {"ko", "ca", "f", "to", "nf", "pd", "r", "pr", "dl", "bf", "rq", "cg",
                         "none", "null"}) ||
      has_word_of_not_done(status))
    return true;
  remarks.warn(
      fmt::format("the status {} is unknown; taking such runs to have ended well", quote(status)));
  return false;
}

}  // namespace foreload
