#include "core/stats/distributions.hpp"

#include <boost/math/distributions/fisher_f.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>

namespace foreload {
namespace {

namespace math = boost::math;
using InDoubles = math::policies::policy<math::policies::promote_double<false>>;
using Normal = math::normal_distribution<double, InDoubles>;
using Student = math::students_t_distribution<double, InDoubles>;
using Fisher = math::fisher_f_distribution<double, InDoubles>;

}  // namespace

double normal_quantile(double share) {
  return quantile(Normal(), share);
}

double student_quantile(double share, double freedom) {
  return quantile(Student(freedom), share);
}

double normal_tail(double x) {
  return std::erfc(x / std::sqrt(2.0)) / 2;
}

double student_tail(double x, double freedom) {
  return cdf(complement(Student(freedom), x));
}

double fisher_tail(double x, double freedom_above, double freedom_below) {
  return cdf(complement(Fisher(freedom_above, freedom_below), x));
}

// The alternating series converges too slowly only where the answer is 1 to a dozen places.
double kolmogorov_tail(double x) {
  if (x < 0.2) return 1;
  double sum = 0;
  for (int k = 30; k > 0; --k) sum = std::exp(-2 * k * k * x * x) - sum;
  return 2 * sum;
}

}  // namespace foreload
