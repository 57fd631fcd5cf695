// Reads the files that it is given once a second, and does nothing else: the least that any agent
// can cost.

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <thread>
#include <vector>

int main(int argc, char** argv) {
  std::vector<int> files;
  for (int i = 1; i < argc; ++i) files.push_back(open(argv[i], O_RDONLY));
  std::array<char, 1 << 16> buffer{};
  while (true) {
    for (const int file : files) {
      for (ssize_t offset = 0, count = 1; count > 0; offset += count) {
        count = pread(file, buffer.data(), buffer.size(), offset);
      }
    }
    std::this_thread::sleep_for(std::chrono::seconds(1));
  }
}
