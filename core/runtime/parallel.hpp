#pragma once

#include <algorithm>
#include <atomic>
#include <functional>
#include <future>
#include <vector>

namespace foreload {

/// Calls `use` with each number below `count`, on a thread for each processor up to `max_threads`.
/// After an exception no more calls begin, and it is thrown here.
inline void in_parallel(std::size_t count, const std::function<void(std::size_t)>& use,
                        std::size_t max_threads = SIZE_MAX) {
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    try {
      for (std::size_t index = 0; (index = next++) < count;) use(index);
    } catch (...) {
      next = count;
      throw;
    }
  };
  std::vector<std::future<void>> others;
  while (others.size() + 1 <
         std::min<std::size_t>({count, max_threads, std::thread::hardware_concurrency()}))
    others.push_back(std::async(std::launch::async, work));
  work();
  for (std::future<void>& other : others) other.get();
}

}  // namespace foreload
