#include "collectors/devices/device_collector.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <utility>

#include "core/text/encoding.hpp"

namespace foreload {
namespace {

/// The kernel can skip a row when devices change during a read, so one absence is no removal.
constexpr std::uint64_t absences_until_gone = 3;

}  // namespace

DeviceCollector::DeviceCollector(const DeviceKind& kind, const std::filesystem::path& procfs,
                                 std::shared_ptr<const InventoryScanner> scanner,
                                 DeviceSelection selection)
    : kind_(kind),
      file_(procfs / kind.file),
      scanner_(std::move(scanner)),
      selection_(std::move(selection)) {
  for (const auto& quantity : kind.quantities) totals_.push_back({make_built_in(quantity.signal)});
}

void DeviceCollector::read(Seconds elapsed) {
  file_.parse([&](std::string_view text) { kind_.parse(text, rows_); });
  ++reads_;
  const bool came = measure_rows(elapsed);
  const bool went = retire_absent();
  const bool outran = check_speeds();
  if (came && reads_ > 1) scanner_->request_scan();

  auto inventory = scanner_->latest();
  if (came || went || outran || inventory != inventory_) {
    inventory_ = std::move(inventory);
    classify((*inventory_).*kind_.facts);
    select();
  }
  add_up();
  measure_links();
}

void DeviceCollector::report(std::vector<Reading>& readings) const {
  readings.insert(readings.end(), totals_.begin(), totals_.end());
  for (const auto& [name, device] : devices_) {
    for (const Reading& reading : device.readings) {
      if (reading.signal) readings.push_back(reading);
    }
  }
}

bool DeviceCollector::measure_rows(Seconds elapsed) {
  const std::size_t before = devices_.size();
  for (const DeviceRow& row : rows_) {
    auto found = devices_.find(row.name);
    if (found == devices_.end()) {
      found = devices_.emplace(row.name, Device{}).first;
      found->second.first_read = reads_;
    }
    Device& device = found->second;
    if (std::exchange(device.last_read, reads_) == reads_) continue;  // the row was repeated
    for (std::size_t i = 0; i < kind_.quantities.size(); ++i) {
      device.readings[i].value =
          kind_.quantities[i].measure(device.counters[i], row.counters[i], elapsed);
    }
  }
  return devices_.size() != before;
}

bool DeviceCollector::retire_absent() {
  for (auto& [name, device] : devices_) {
    if (device.last_read == reads_) continue;
    device.counters = {};  // its next increase would span more than one interval
    for (Reading& reading : device.readings) reading.value.reset();
  }
  return std::erase_if(devices_, [&](const auto& entry) {
           return reads_ - entry.second.last_read >= absences_until_gone;
         }) > 0;
}

bool DeviceCollector::check_speeds() {
  bool disproved = false;
  for (auto& [name, device] : devices_) {
    const auto& [received, sent, unused] = device.readings;
    if (received.value && sent.value)
      disproved |= device.speed.observe(std::max(*received.value, *sent.value));
  }
  return disproved;
}

void DeviceCollector::classify(const FactsByName& known) {
  DeviceNames present;
  for (const auto& [name, device] : devices_) present.insert(name);
  const DeviceNames in_total = kind_.in_total(present, known);

  // A capacity is known only if that of every part that is up is.
  const auto add = [](std::optional<double>& sum, std::optional<double> part) {
    sum = sum && part ? std::optional(*sum + *part) : std::nullopt;
  };
  std::optional<double> total_capacity = 0;
  links_.clear();
  for (auto& [name, device] : devices_) {
    const auto found = known.find(name);
    const DeviceFacts facts = found == known.end() ? DeviceFacts() : found->second;
    device.speed.claim(facts.bytes_per_second);
    for (Reading& reading : device.readings) reading.capacity = device.speed.capacity();
    device.in_total = in_total.contains(name);
    device.link =
        device.in_total && !facts.down ? &links_[facts.bonded ? facts.master : name] : nullptr;
    if (device.link == nullptr) continue;
    add(device.link->capacity, device.speed.capacity());
    add(total_capacity, device.speed.capacity());
  }
  for (Reading& total : totals_)
    total.capacity = total_capacity > 0 ? total_capacity : std::nullopt;
}

void DeviceCollector::select() {
  const auto selected = [](const auto& entry) {
    return entry.second.readings[0].signal != nullptr;
  };
  auto room =
      selection_.limit - static_cast<std::size_t>(std::ranges::count_if(devices_, selected));
  omitted_ = 0;
  for (auto& entry : devices_) {
    const auto matches = [&](const std::string& pattern) {
      return fnmatch(pattern.c_str(), entry.first.c_str(), 0) == 0;
    };
    if (selected(entry) || std::ranges::none_of(selection_.patterns, matches)) continue;
    if (room == 0) {
      ++omitted_;
      continue;
    }
    --room;
    for (std::size_t i = 0; i < kind_.quantities.size(); ++i) {
      entry.second.readings[i].signal =
          make_built_in(kind_.quantities[i].signal, {{"device", printable(entry.first)}});
    }
  }
}

void DeviceCollector::add_up() {
  for (std::size_t i = 0; i < totals_.size(); ++i) {
    std::optional<double> total;
    for (const auto& [name, device] : devices_) {
      if (!device.in_total || device.first_read == reads_) continue;
      const auto& part = device.readings[i].value;
      if (!part) {  // a total with a part missing would be a false dip
        total.reset();
        break;
      }
      const double so_far = total.value_or(0);
      total = totals_[i].signal->unit == Unit::ratio ? std::max(so_far, *part) : so_far + *part;
    }
    totals_[i].value = total;
  }
}

void DeviceCollector::measure_links() {
  for (std::size_t i = 0; i < totals_.size(); ++i) {
    totals_[i].link_shares.clear();
    if (links_.size() < 2 || !totals_[i].value) continue;  // with one link, the total says it all
    for (auto& [name, link] : links_) link.traffic = 0;
    for (const auto& [name, device] : devices_) {
      if (device.link != nullptr) device.link->traffic += device.readings[i].value.value_or(0);
    }
    for (const auto& [name, link] : links_) {
      if (link.capacity) totals_[i].link_shares.push_back(link.traffic / *link.capacity);
    }
  }
}

}  // namespace foreload
