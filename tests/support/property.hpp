#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <vector>

namespace foreload {

/// Checks a property on 50 cases from a fixed seed.
template <class Property>
void check_property(Property property) {
  rc::detail::TestParams parameters;
  parameters.seed = 19180;
  parameters.maxSuccess = 50;
  parameters.maxSize = 400;
  const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata{}, parameters);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  EXPECT_TRUE(result.template is<rc::detail::SuccessResult>()) << message.str();
}

/// Any series of samples from 0 to 1, in steps of 1/1024 so that scaling it is exact.
inline std::vector<double> any_samples() {
  std::vector<double> samples;
  for (const int step : *rc::gen::container<std::vector<int>>(rc::gen::inRange(0, 1025))) {
    samples.push_back(step / 1024.0);
  }
  return samples;
}

}  // namespace foreload
