#include "agent/store/store.hpp"
#include "agent/store/history_file.hpp"
#include "agent/store/retention.hpp"
#include "agent/store/run_table.hpp"
#include "agent/store/series_tables.hpp"
#include "core/runtime/read_file.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/scratch.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;
namespace fs = std::filesystem;

constexpr Slot day = 288;
constexpr Slot first = 5'666'688;  // a midnight in 2023

class Stores : public testing::Test {
 protected:
  Store& open() {
    store.reset();
    store = std::make_unique<Store>(
        folder.path("state"), [this] { return now; },
        [this](Severity, std::string_view line) { log += std::string(line) + '\n'; });
    return *store;
  }

  bool write_means(Slot begin, Slot end, const Signal& signal) {
    return store->write([&](Database& database) {
      in_transaction(database, [&] {
        SeriesWriter writer(database);
        for (Slot slot = begin; slot < end; ++slot) writer.add_mean(signal, slot, 0.1);
      });
    });
  }

  std::size_t means() {
    std::size_t count = 0;
    store->read(
        [&](Database& database) { count = read_means(database, StoredSignal::of(cpu)).size(); });
    return count;
  }

  bool prune_at(Slot slot, Retention retention) {
    bool whole = false;
    EXPECT_TRUE(store->write(
        [&](Database& database) { whole = prune(database, retention, start_of(slot)); }));
    return whole;
  }

  /// A closed file with a week of means.
  std::string stored_week() {
    open();
    write_means(first, first + 7 * day, cpu);
    store.reset();
    return bytes_of(file);
  }

  static std::string bytes_of(const fs::path& path) { return read_file(path, 1 << 24); }

  Scratch folder;
  fs::path file = folder.path("state/history.db");
  Signal cpu{"cpu", Unit::ratio, {}};
  Instant now;
  std::string log;
  std::unique_ptr<Store> store;
};

// The fixture is never made again. Every later version must read all of this from it.
TEST_F(Stores, OfTheFirstFormatOpenWhole) {
  folder.write("state/history.db", bytes_of(FORELOAD_SOURCE "/tests/fixtures/history_format_1.db"));
  const StoredSignal disk{R"(filesystem_used{mountpoint="/a \"b\""})", "bytes"};
  ASSERT_TRUE(open().write([&](Database& database) {
    EXPECT_THAT(read_signals(database), ElementsAre(StoredSignal::of(cpu), disk));
    const std::vector<Sample> stored = read_means(database, disk);
    ASSERT_EQ(stored.size(), 12);
    EXPECT_EQ(std::pair(stored[11].time, stored[11].value), std::pair(1'700'009'700.0, 11e9));
    const std::vector<Sample> recent = read_samples(database)[StoredSignal::of(cpu)];
    ASSERT_EQ(recent.size(), 2);
    EXPECT_EQ(std::pair(recent[1].time, recent[1].value), std::pair(1'700'010'001.5, 0.1));
    const StoredForecast issued = read_forecasts(database, disk).at(0);
    EXPECT_EQ(std::tuple(issued.predictor, issued.horizon, issued.slot, issued.value, issued.lower,
                         issued.upper, issued.held),
              std::tuple("auto", 12, first + 23, 23e9, 22e9, 24e9, 11e9));
    const std::vector<RunRecord> runs = read_runs(database)["backup"];
    ASSERT_EQ(runs.size(), 3);
    EXPECT_EQ(std::tuple(runs[0].id, runs[0].start, runs[0].seconds),
              std::tuple("a", 1'700'000'000, 712.5));
    EXPECT_TRUE(runs[1].failed && !runs[2].failed && !runs[2].seconds);
  }));
  EXPECT_EQ(log, "");
}

TEST_F(Stores, OfTheFirstFormatGainHighsAndStayOfThatFormat) {
  folder.write("state/history.db", bytes_of(FORELOAD_SOURCE "/tests/fixtures/history_format_1.db"));
  Database untouched = open_to_read(file);
  EXPECT_TRUE(read_highs(untouched, StoredSignal::of(cpu)).empty());
  ASSERT_TRUE(open().write([&](Database& database) {
    SeriesWriter(database).add_high(cpu, first, 0.9);
    EXPECT_EQ(read_highs(database, StoredSignal::of(cpu)).at(0).value, 0.9);
    EXPECT_EQ(database.execAndGet("PRAGMA user_version").getInt(), 1);
  }));
}

TEST_F(Stores, ThatAreDamagedAreSetAsideAndNeverDeleted) {
  const std::string sound = stored_week();
  std::string scrambled = sound;
  scrambled.replace(sound.size() - 8192, 4096, 4096, '\x5A');
  int number = 0;
  for (const std::string& damaged :
       {scrambled, sound.substr(0, sound.size() / 2), std::string("some notes")}) {
    store.reset();
    folder.write("state/history.db", damaged);
    open();
    EXPECT_TRUE(write_means(first, first + 1, cpu));
    EXPECT_EQ(means(), 1);
    const std::string name = fmt::format("history.db.damaged-{}", ++number);
    EXPECT_EQ(bytes_of(folder.path("state") / name), damaged);
    EXPECT_THAT(log, HasSubstr("it is now " + name));
  }
}

TEST_F(Stores, FromANewerVersionAreLeftUntouched) {
  std::string newer = stored_week();
  newer[63] = 2;  // the last byte of SQLite's user_version
  folder.write("state/history.db", newer);
  open();
  now += 1h;
  EXPECT_FALSE(write_means(first, first + 1, cpu));
  EXPECT_TRUE(store->is_failing());
  store.reset();
  EXPECT_EQ(bytes_of(file), newer);
  EXPECT_EQ(std::distance(fs::directory_iterator(folder.path("state")), {}), 1);
  EXPECT_THAT(log, HasSubstr("from a newer foreload"));
  EXPECT_EQ(std::ranges::count(log, '\n'), 1);
}

TEST_F(Stores, ThatAreFullSaySoOnceAndRecover) {
  stored_week();
  const auto limit_pages = [&](int pages) {
    store->read([&](Database& database) {
      database.exec(fmt::format("PRAGMA max_page_count = {}", pages));
    });
  };
  open();
  limit_pages(1);
  for (int attempt = 0; attempt < 3; ++attempt)
    EXPECT_FALSE(write_means(first - 7 * day, first, cpu));
  EXPECT_EQ(means(), 7 * day);
  limit_pages(1'000'000);
  EXPECT_TRUE(write_means(first - 7 * day, first, cpu));
  EXPECT_THAT(log, testing::MatchesRegex(
                       "cannot store [^\n]* is full[^\n]*\nhistory is being stored again\n"));
}

TEST_F(Stores, InUseByAnotherAgentAreReadAndTakenOverLater) {
  stored_week();
  open();
  auto other = std::move(store);
  open();
  EXPECT_THAT(log, HasSubstr("another agent"));
  EXPECT_EQ(means(), 7 * day);
  other.reset();
  EXPECT_FALSE(write_means(first, first + 1, cpu));
  now += 1min;
  EXPECT_TRUE(write_means(first, first + 1, cpu));
}

TEST_F(Stores, KeepTheirWeeksAndSurviveAClockThatLeaps) {
  stored_week();
  open();
  for (Slot slot = first + 7 * day; slot <= first + 8 * day; ++slot) prune_at(slot, {.weeks = 1});
  EXPECT_EQ(means(), 6 * day);
  prune_at(first + 4000 * day, {.weeks = 1});
  EXPECT_EQ(means(), 6 * day - 6);
}

TEST_F(Stores, DropTheirOldestDaysToStayWithinTheirSize) {
  open();
  write_means(first, first + 300 * day, cpu);
  EXPECT_FALSE(prune_at(first + 300 * day, {.weeks = 52, .mebibytes = 1}));
  EXPECT_GT(means(), 100 * day);
  store.reset();
  EXPECT_LE(fs::file_size(file), 1 << 20);
  Database database = open_to_read(file);
  EXPECT_EQ(read_means(database, StoredSignal::of(cpu)).back().time,
            start_of(first + 300 * day - 1));
}

}  // namespace
}  // namespace foreload
