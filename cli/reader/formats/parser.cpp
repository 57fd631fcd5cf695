#include "cli/reader/formats/parser.hpp"

#include <algorithm>
#include <unordered_map>

#include "cli/reader/date_order.hpp"
#include "core/stats/range.hpp"

namespace foreload {
namespace {

/// Sees only the dates that leave their order open.
class DatePass final : public Pass {
 public:
  explicit DatePass(ReadOptions options) : options_(std::move(options)) {
    options_.timezone = "UTC";  // in which a day that is misread still has all its hours
    options_.year = 2000;
  }

  void add(const Label& /*label*/, double /*time*/, std::string_view /*cell*/) override {}
  void add(const Label& /*label*/, double /*time*/, double /*value*/, Dimension /*unit*/) override {
  }

  Remarks& remarks() override { return unheard_; }

  TimeColumn clock(std::optional<DateOrder> /*usual*/) override {
    return {TimeUnit::by_size, options_, unheard_, [this](const Stamp& stamp) {
              survey.add(stamp);
              const auto fits = [&](DateOrder order) {
                return stamp.date && calendar_day(*stamp.date, order);
              };
              if (fits(DateOrder::dmy)) return DateOrder::dmy;
              return fits(DateOrder::mdy) ? DateOrder::mdy : DateOrder::ymd;
            }};
  }

  DateOrderSurvey survey;

 private:
  ReadOptions options_;
  Remarks unheard_;
};

/// Its first pass lists the series, and each scan is one more.
class ParsedTable final : public Table, private Pass {
 public:
  ParsedTable(Document& document, Parser parser, Content content)
      : document_(document),
        parser_(std::move(parser)),
        content_(content),
        date_order_(document.options.date_order) {
    parser_(*this);
    name_series();
  }

  [[nodiscard]] const std::vector<SeriesName>& names() const override { return names_; }
  [[nodiscard]] bool has_events() const override { return content_ == Content::events; }
  [[nodiscard]] Dimension dimension(std::size_t series) const override {
    return listed_[series]->dimension;
  }

  [[nodiscard]] double capacity(std::size_t series) const override {
    return listed_[series]->capacity.value;
  }
  [[nodiscard]] std::vector<SeriesName> unread() const override { return unread_; }

  void scan(std::span<const std::size_t> series, const Sink& sink) override {
    for (Series* each : listed_) each->place.reset();
    for (std::size_t place = 0; place < series.size(); ++place)
      listed_[series[place]]->place = place;
    sink_ = sink;
    parser_(*this);
  }

 private:
  struct Series {
    std::string owner;
    std::string field;
    std::string alias;
    bool has_numbers = false;
    bool has_text = false;
    Dimension dimension{};
    Sample capacity{-HUGE_VAL, NAN};
    std::optional<std::size_t> place{};  ///< among those that are being scanned
  };

  void add(const Label& label, double time, std::string_view cell) override {
    Series& series = series_of(label);
    if (sink_ ? !series.place : series.has_numbers) return;
    if (const auto quantity = parse_quantity(cell)) {
      // No tool writes thousands marks, so the one mark in a number is its decimal mark.
      const DecimalMark written =
          cell.find(',') == std::string_view::npos ? DecimalMark::point : DecimalMark::comma;
      const bool by_comma = quantity->ambiguous() &&
                            document_.options.decimal_mark.value_or(written) == DecimalMark::comma;
      take(series, {time, by_comma ? quantity->with_comma.value_or(0) : quantity->value()},
           quantity->dimension);
    } else if (!is_gap(cell)) {
      if (sink_) throw Error("{} is not a number", quote(cell));
      series.has_text = true;
    } else if (series.place) {
      sink_(*series.place, {time, NAN});
    }
  }

  void add(const Label& label, double time, double value, Dimension dimension) override {
    take(series_of(label), {time, value}, dimension);
  }

  void set_capacity(const Label& label, Sample capacity) override {
    if (Sample& newest = series_of(label).capacity; capacity.time >= newest.time) newest = capacity;
  }

  Remarks& remarks() override { return document_.remarks; }

  TimeColumn clock(std::optional<DateOrder> usual) override {
    return {TimeUnit::by_size, document_.options, document_.remarks, [this, usual](const Stamp&) {
              if (!date_order_) {
                DatePass dates(document_.options);
                parser_(dates);
                date_order_ = dates.survey.order(usual, document_.remarks);
              }
              return *date_order_;
            }};
  }

  void take(Series& series, Sample sample, Dimension dimension) const {
    series.has_numbers = true;
    if (!series.place) return;
    if (std::abs(sample.value) > max_magnitude)
      throw Error("{} is over the limit of {}", sample.value, max_magnitude);
    if (dimension != Dimension::none) series.dimension = dimension;
    sink_(*series.place, sample);
  }

  Series& series_of(const Label& label) {
    constexpr std::size_t max_name = 2000;
    if (label.owner.size() + label.field.size() > max_name) {
      throw Error("the name {} is over the limit of {} bytes",
                  quote(joined({label.owner, label.field})), max_name);
    }
    key_.assign(label.owner).append(1, '\n').append(label.field);
    if (const auto known = by_label_.find(key_); known != by_label_.end()) return known->second;
    if (by_label_.size() == max_listed_series)
      throw Error("over the limit of {} series in one file", max_listed_series);
    Series& series = by_label_[key_] = {name_from(label.owner), name_from(label.field),
                                        name_from(label.alias.substr(0, max_name))};
    if (!sink_) listed_.push_back(&series);
    return series;
  }

  void name_series() {
    const auto is_text = [](const Series* each) { return each->has_text && !each->has_numbers; };
    for (const Series* each : listed_) {
      if (is_text(each)) unread_.push_back({joined({each->owner, each->field}), each->field});
    }
    std::erase_if(listed_, is_text);
    if (listed_.empty()) throw Error("{} has no rows of numbers", document_.source.name());
    const auto differ_in = [&](std::string Series::*part) {
      return std::ranges::any_of(
          listed_, [&](const Series* each) { return each->*part != listed_.front()->*part; });
    };
    const bool owners = differ_in(&Series::owner);
    const bool fields = differ_in(&Series::field);
    for (const Series* each : listed_) {
      names_.push_back(SeriesName::of(each->owner, each->field, owners, fields));
      if (!each->alias.empty()) names_.back().alias = each->alias;
    }
  }

  Document& document_;
  Parser parser_;
  Content content_;
  std::optional<DateOrder> date_order_;
  std::unordered_map<std::string, Series> by_label_;
  std::vector<Series*> listed_;
  std::vector<SeriesName> names_;
  std::vector<SeriesName> unread_;
  std::string key_;
  Sink sink_;  ///< empty on the first pass
};

}  // namespace

std::unique_ptr<Table> table_of(Document& document, Parser parser, Content content) {
  return std::make_unique<ParsedTable>(document, std::move(parser), content);
}

std::string joined(std::initializer_list<std::string_view> words) {
  std::string text;
  for (const std::string_view word : words)
    text.append(text.empty() || word.empty() ? "" : " ") += word;
  return text;
}

void append_tag(std::string& owner, std::string_view name, std::string_view value) {
  if (value.empty() || owner.size() > Lines::max_length) return;
  owner.append(owner.empty() ? "" : " ").append(name).append(name.empty() ? "" : "=").append(value);
}

std::optional<Splitter> splitter_of(const Document& document, bool (*is_header)(const Cells&)) {
  Cells cells;
  for (const Document::Line& line : document.head) {
    for (const char separator : {',', ';', '\t', '|', ' '}) {
      Splitter splitter{separator};
      splitter.split(line.text, cells);
      if (!cells.empty() && is_header(cells)) return splitter;
    }
  }
  return std::nullopt;
}

void check_cell_count(std::size_t cells, std::size_t expected) {
  if (cells < expected) throw ShortRow(cells, expected);
  if (cells > expected) throw Error("{} cells where the table has {}", cells, expected);
}

}  // namespace foreload
