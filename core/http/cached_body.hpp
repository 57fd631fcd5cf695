#pragma once

#include "core/http/gzip.hpp"
#include "core/http/message.hpp"
#include "core/runtime/clock.hpp"
#include "core/text/duration.hpp"

namespace foreload {

/// A body that is costly to make, kept so that a flood of requests costs little more than one.
class CachedBody {
 public:
  explicit CachedBody(std::string_view content_type) : content_type_(content_type) {}

  /// `version` grows whenever what `render` would say changes, apart from ages.
  template <class Render>
  Response answer(const Request& request, std::uint64_t version, Instant now, Render render) {
    if (version_ != version || now - made_at_ > max_age) {
      plain_ = packed_ = nullptr;
      version_ = version;
      made_at_ = now;
    }
    // The plain text is many times as large, so it is kept only for a client that wants it.
    if (accepts_gzip(request.accept_encoding)) {
      if (!packed_)
        packed_ = std::make_shared<const std::string>(plain_ ? gzip(*plain_) : gzip(render()));
      return {200, content_type_, packed_, "Content-Encoding: gzip"};
    }
    if (!plain_) plain_ = std::make_shared<const std::string>(render());
    return {200, content_type_, plain_};
  }

 private:
  /// A body states the age of its samples, and is wrong by as long as it is kept.
  static constexpr Duration max_age{250};

  std::string_view content_type_;
  std::uint64_t version_ = 0;
  Instant made_at_;
  std::shared_ptr<const std::string> plain_;
  std::shared_ptr<const std::string> packed_;
};

}  // namespace foreload
