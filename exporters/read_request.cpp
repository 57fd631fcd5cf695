#include "exporters/read_request.hpp"

#include <re2/re2.h>
#include <snappy.h>

#include <ctime>
#include <protozero/pbf_reader.hpp>

#include "core/text/encoding.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

using protozero::pbf_reader;
using protozero::tag_and_type;
constexpr auto varint = protozero::pbf_wire_type::varint;
constexpr auto delimited = protozero::pbf_wire_type::length_delimited;

constexpr std::size_t max_unpacked_bytes = 128 << 10;
constexpr std::size_t max_queries = 8;
constexpr std::size_t max_matchers = 32;             ///< in all
constexpr std::int64_t max_pattern_bytes = 1 << 20;  ///< compiled
constexpr std::size_t max_operators = 128;           ///< in all
constexpr std::chrono::milliseconds max_cpu_time{250};

/// What the matchers of one request have used so far.
struct Spent {
  const CpuBudget& budget;
  std::size_t matchers = 0;
  std::size_t operators = 0;
};

/// Counts a pattern's groups, classes and counted repeats. Each can take RE2's parser 100 KB before
/// its own limit applies, while the rest of a pattern costs in proportion to its length.
std::size_t count_operators(std::string_view pattern) {
  std::size_t count = 0;
  for (bool escaped = false; const char c : pattern) {
    count += (escaped ? is_letter(c) : c == '(' || c == '[' || c == '{') ? 1U : 0U;
    escaped = !escaped && c == '\\';
  }
  return count;
}

std::shared_ptr<const RE2> compile_pattern(const std::string& text, Spent& spent) {
  spent.operators += count_operators(text);
  if (spent.operators > max_operators)
    throw Error("the matchers are over the limit of {} groups, classes and repeats", max_operators);
  spent.budget.check();
  RE2::Options options;
  options.set_log_errors(false);
  options.set_dot_nl(true);
  options.set_max_mem(max_pattern_bytes);
  auto pattern = std::make_shared<const RE2>(text, options);
  if (!pattern->ok())
    throw Error("the matcher {} is refused: {}", quote(text),
                printable(pattern->error().substr(0, 100)));
  return pattern;
}

LabelMatcher parse_matcher(pbf_reader message, Spent& spent) {
  LabelMatcher matcher;
  std::int64_t type = 0;
  while (message.next()) {
    switch (message.tag_and_type()) {
      case tag_and_type(1, varint): type = message.get_int64(); break;
      case tag_and_type(2, delimited): matcher.name = message.get_string(); break;
      case tag_and_type(3, delimited): matcher.value = message.get_string(); break;
      default: message.skip();
    }
  }
  // 0 to 3 are =, !=, =~ and !~.
  if (type < 0 || type > 3) throw Error("there is no matcher of type {}", type);
  matcher.negated = type % 2 == 1;
  if (type >= 2) matcher.pattern = compile_pattern(matcher.value, spent);
  return matcher;
}

ReadQuery parse_query(pbf_reader message, Spent& spent) {
  ReadQuery query;
  while (message.next()) {
    switch (message.tag_and_type()) {
      case tag_and_type(1, varint): query.start = message.get_int64(); break;
      case tag_and_type(2, varint): query.end = message.get_int64(); break;
      case tag_and_type(3, delimited):
        if (++spent.matchers > max_matchers)
          throw Error("the request has over {} matchers", max_matchers);
        query.matchers.push_back(parse_matcher(message.get_message(), spent));
        break;
      default: message.skip();
    }
  }
  return query;
}

std::string unpack(std::string_view body) {
  std::size_t size = 0;
  if (snappy::GetUncompressedLength(body.data(), body.size(), &size) && size > max_unpacked_bytes)
    throw Error("the request unpacks to over {} bytes", max_unpacked_bytes);
  std::string unpacked;
  if (!snappy::Uncompress(body.data(), body.size(), &unpacked))
    throw Error("the body is not in snappy's block format, as Prometheus's remote read sends it");
  return unpacked;
}

}  // namespace

std::chrono::nanoseconds CpuBudget::thread_time() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

void CpuBudget::check() const {
  if (thread_time() - began_ > max_cpu_time)
    throw Error("the matchers are over the limit of {} ms of CPU time", max_cpu_time.count());
}

bool LabelMatcher::matches(const Labels& labels) const {
  const std::string_view text = find_label(labels, name).value_or("");
  return (pattern ? RE2::FullMatch({text.data(), text.size()}, *pattern) : text == value) !=
         negated;
}

std::vector<ReadQuery> parse_read_request(std::string_view body, const CpuBudget& budget) try {
  const std::string unpacked = unpack(body);
  std::vector<ReadQuery> queries;
  Spent spent{budget};
  for (pbf_reader request(unpacked); request.next(1, delimited);) {
    if (queries.size() == max_queries) throw Error("the request has over {} queries", max_queries);
    queries.push_back(parse_query(request.get_message(), spent));
  }
  return queries;
} catch (const protozero::exception& error) {
  throw Error("the body is not a ReadRequest: {}", error.what());
}

}  // namespace foreload
