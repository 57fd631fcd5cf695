#pragma once

#include <cassert>
#include <cstddef>
#include <vector>

namespace foreload {

/// The last `capacity` values of a sequence, addressed by age. It allocates only when made.
template <class T>
class DelayLine {
 public:
  explicit DelayLine(std::size_t capacity) : values_(capacity) { assert(capacity > 0); }

  void push(const T& value) {
    newest_ = newest_ + 1 == values_.size() ? 0 : newest_ + 1;
    values_[newest_] = value;
    if (size_ < values_.size()) ++size_;
  }

  // Neither may be called while it is empty.
  void drop_oldest() { --size_; }
  void drop_newest() {
    newest_ = (newest_ == 0 ? values_.size() : newest_) - 1;
    --size_;
  }

  /// The value pushed `steps` pushes ago; 0 is the newest.
  [[nodiscard]] const T& ago(std::size_t steps) const {
    assert(steps < size_);
    return values_[newest_ >= steps ? newest_ - steps : newest_ + values_.size() - steps];
  }

  [[nodiscard]] const T& oldest() const { return ago(size_ - 1); }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t capacity() const { return values_.size(); }
  [[nodiscard]] bool full() const { return size_ == values_.size(); }
  void clear() { size_ = 0; }

 private:
  std::vector<T> values_;
  std::size_t newest_ = 0;
  std::size_t size_ = 0;
};

}  // namespace foreload
