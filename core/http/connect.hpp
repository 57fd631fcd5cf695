#pragma once

#include <deque>
#include <optional>
#include <span>
#include <stop_token>

#include "core/http/asio.hpp"

namespace foreload {

/// Connects `socket` to the first of the addresses that answers. Each gets a head start before the
/// next is tried beside it, so one that drops packets costs no more than that (RFC 8305).
/// The result is empty at the deadline or a stop.
inline std::optional<ErrorCode> connect_to_any(asio::io_context& context, Socket& socket,
                                               std::span<const asio::ip::tcp::endpoint> addresses,
                                               std::chrono::steady_clock::time_point deadline,
                                               const std::stop_token& stop) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds max_head_start{250};
  const auto head_start = std::min<Clock::duration>(
      max_head_start, (deadline - Clock::now()) / std::max<long>(1, std::ssize(addresses)));

  std::deque<Socket> attempts;
  Socket* winner = nullptr;
  std::size_t failures = 0;
  ErrorCode failure = asio::error::host_not_found;
  const std::stop_callback on_stop(stop, [&] { context.stop(); });
  while (winner == nullptr && failures < addresses.size() && Clock::now() < deadline) {
    context.restart();
    if (stop.stop_requested()) break;
    if (attempts.size() < addresses.size()) {
      Socket& attempt = attempts.emplace_back(context);
      attempt.async_connect(addresses[attempts.size() - 1], [&](const ErrorCode& error) {
        if (!error && winner == nullptr) winner = &attempt;
        if (error) failure = error;
        failures += error ? 1U : 0U;
      });
    }
    const bool more = attempts.size() < addresses.size();
    context.run_one_until(more ? std::min(deadline, Clock::now() + head_start) : deadline);
  }

  std::optional<ErrorCode> outcome;
  if (failures == addresses.size()) outcome = failure;
  if (winner != nullptr) {
    socket = std::move(*winner);
    outcome = ErrorCode();
  }
  // The others' handlers must run while what they refer to is still here.
  for (ErrorCode ignored; Socket & attempt : attempts) attempt.close(ignored);
  do {
    context.restart();
  } while (context.poll() > 0);
  return outcome;
}

}  // namespace foreload
