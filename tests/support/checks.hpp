#pragma once

#include <gmock/gmock.h>

#include <optional>
#include <string>

#include "core/text/error.hpp"

namespace foreload {

using testing::AllOf;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

/// The message of the Error that `action` throws.
template <class Action>
std::string error_of(Action action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

/// Matches an optional that holds about this number.
inline testing::Matcher<std::optional<double>> about(double expected, double tolerance = 1e-9) {
  return testing::Optional(DoubleNear(expected, tolerance));
}

}  // namespace foreload
