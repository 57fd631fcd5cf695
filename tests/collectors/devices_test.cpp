#include "collectors/devices/device_collector.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/fake_node.hpp"

namespace foreload {
namespace {

const DeviceFacts hardware{.physical = true};
const DeviceFacts volume{.stacked = true};
const DeviceFacts plain{};

TEST(DiskTotals, CountWholePhysicalDisks) {
  const DeviceNames present{"sda",      "sda1", "nvme0n1", "nvme0n1p2",
                            "nvme0n10", "dm-0", "md0",     "loop3"};
  const FactsByName known{{"sda", hardware}, {"nvme0n1", hardware}, {"nvme0n10", hardware},
                          {"dm-0", volume},  {"md0", volume},       {"loop3", plain}};
  EXPECT_THAT(disks_in_total(present, known), ElementsAre("nvme0n1", "nvme0n10", "sda"));
  EXPECT_EQ(disks_in_total(present, {}), disks_in_total(present, known)) << "by name alone";
}

TEST(DiskTotals, CountMultipathPathsAndNotTheirHead) {
  EXPECT_THAT(
      disks_in_total({"nvme0n1", "nvme0n1p1", "nvme0c0n1", "nvme0c1n1"}, {{"nvme0n1", hardware}}),
      ElementsAre("nvme0c0n1", "nvme0c1n1"));
}

TEST(DiskTotals, FallBackOnVirtualDisks) {
  EXPECT_THAT(disks_in_total({"rbd0", "dm-0", "loop0"}, {{"rbd0", plain}, {"dm-0", volume}}),
              ElementsAre("rbd0"));
}

TEST(InterfaceTotals, CountMembersAndNotWhatIsBuiltOnThem) {
  const DeviceFacts member{.physical = true, .master = "bond0"};
  const DeviceNames present{"lo", "eth0", "eth1", "bond0", "bond0.7", "veth1"};
  const FactsByName known{{"eth0", member}, {"eth1", member}, {"bond0", volume}, {"veth1", plain}};
  EXPECT_THAT(interfaces_in_total(present, known), ElementsAre("eth0", "eth1"));
  EXPECT_THAT(interfaces_in_total(present, {}), ElementsAre("eth0", "eth1")) << "by name alone";
}

TEST(InterfaceTotals, CountASyntheticAdapterAndNotItsVirtualFunction) {
  const FactsByName known{{"eth0", hardware}, {"enP1", {.physical = true, .master = "eth0"}}};
  EXPECT_THAT(interfaces_in_total({"eth0", "enP1"}, known), ElementsAre("eth0"));
}

TEST(InterfaceTotals, InAContainerCountItsOwnInterface) {
  const FactsByName known{{"lo", plain},
                          {"eth0", plain},
                          {"wg0", {.tunnel = true}},
                          {"docker0", volume},
                          {"veth9", {.master = "docker0"}}};
  EXPECT_THAT(interfaces_in_total({"lo", "eth0", "wg0", "docker0", "veth9"}, known),
              ElementsAre("eth0"));
}

TEST(Inventory, ReadsHardwareStackingAndSpeed) {
  Scratch sysfs;
  sysfs.link("block/cciss!c0d0/device", "../gone");
  sysfs.write("block/dm-0/slaves/sda", "");
  sysfs.link("class/net/eth0", "../../devices/pci0/net/eth0");
  sysfs.write("devices/pci0/net/eth0/speed", "1000\n");
  sysfs.link("devices/pci0/net/eth0/master", "../bond0");
  sysfs.write("class/net/ens3/device", "");
  sysfs.write("class/net/ens3/speed", "-1\n");
  sysfs.write("class/net/bond0/speed", "10000\n");
  sysfs.link("class/net/bond0/lower_eth0", "../eth0");

  const Inventory inventory = scan_sysfs(sysfs.path(""));
  EXPECT_TRUE(inventory.disks.at("cciss/c0d0").physical);
  EXPECT_TRUE(inventory.disks.at("dm-0").stacked);
  EXPECT_EQ(inventory.interfaces.at("eth0").bytes_per_second, 125e6);
  EXPECT_EQ(inventory.interfaces.at("eth0").master, "bond0");
  EXPECT_EQ(inventory.interfaces.at("ens3").bytes_per_second, std::nullopt);
  EXPECT_EQ(inventory.interfaces.at("bond0").bytes_per_second, std::nullopt);
  EXPECT_TRUE(inventory.interfaces.at("bond0").stacked);
}

class Disks : public testing::Test {
 protected:
  using Values = std::map<std::string, std::optional<double>>;

  /// Reads these rows a second after the last, and returns values by "signal" or "signal device".
  Values read(const std::string& rows) {
    root.write("diskstats", rows);
    collector.read(Seconds(1));
    std::vector<Reading> readings;
    collector.report(readings);
    Values values;
    for (const auto& [signal, value, capacity, link_shares] : readings) {
      values[signal->name + (signal->labels.empty() ? "" : " " + signal->labels[0].second)] = value;
    }
    return values;
  }

  static std::string writer(std::string_view name, std::uint64_t sectors) {
    return diskstats_row(name, 0, 0, sectors);
  }

  Scratch root;
  std::shared_ptr<InventoryScanner> inventory =
      std::make_shared<InventoryScanner>(root.path("no-sysfs"));
  DeviceCollector collector{disks(), root.path(""), inventory, {{"vd*"}, 2}};
};

TEST_F(Disks, SumBytesAndTakeTheBusiest) {
  read(diskstats_row("sda", 0, 0, 0) + diskstats_row("sdb", 0, 0, 0));
  EXPECT_EQ(read(diskstats_row("sda", 250, 1, 2) + diskstats_row("sdb", 500, 3, 4)),
            (Values{{"disk_busy", 0.5}, {"disk_read", 2048}, {"disk_write", 3072}}));
}

TEST_F(Disks, BusyTimeWrapsAtThirtyTwoBitsButAResetIsAGap) {
  read(diskstats_row("sda", 4294967196, 0, 0));
  EXPECT_EQ(read(diskstats_row("sda", 400, 0, 0)).at("disk_busy"), 0.5);
  EXPECT_EQ(read(diskstats_row("sda", 1410, 0, 0)).at("disk_busy"), 1);
  EXPECT_EQ(read(diskstats_row("sda", 3, 0, 0)).at("disk_busy"), std::nullopt);
}

TEST_F(Disks, ANewDiskBringsNoSpikeAndNoGap) {
  read(writer("sda", 0));
  EXPECT_EQ(read(writer("sda", 1) + writer("sdb", 99999)).at("disk_write"), 512);
  EXPECT_EQ(read(writer("sda", 2) + writer("sdb", 100000)).at("disk_write"), 1024);
}

TEST_F(Disks, ARepeatedRowCountsOnceAndAMissedOneIsAGap) {
  read(writer("sda", 0) + writer("sdb", 0));
  EXPECT_EQ(read(writer("sda", 1) + writer("sdb", 1) + writer("sdb", 1)).at("disk_write"), 1024);
  EXPECT_EQ(read(writer("sda", 2)).at("disk_write"), std::nullopt);
  EXPECT_EQ(read(writer("sda", 3) + writer("sdb", 3)).at("disk_write"), std::nullopt);
  EXPECT_EQ(read(writer("sda", 4) + writer("sdb", 4)).at("disk_write"), 1024);
}

TEST_F(Disks, OwnSeriesAreCappedAndARemovalMakesRoom) {
  EXPECT_FALSE(
      read(writer("vda", 0) + writer("vdb", 0) + writer("vdc", 0)).contains("disk_write vdc"));
  EXPECT_EQ(collector.omitted(), 1);
  Values values;
  for (unsigned second = 1; second <= 3; ++second)
    values = read(writer("vdb", second) + writer("vdc", second));
  EXPECT_FALSE(values.contains("disk_write vda"));
  EXPECT_EQ(values.at("disk_write vdc"), 512);
  EXPECT_EQ(values.at("disk_write"), 1024);
  EXPECT_EQ(collector.omitted(), 0);
}

}  // namespace
}  // namespace foreload
