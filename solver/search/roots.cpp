// A polynomial is monotone between the sign changes of its forward difference p(x + 1) - p(x), whose degree is one
// lower. So the changes are found by bisection, from the constant difference back up to the polynomial itself.
#include "search/roots.h"

#include <algorithm>

namespace localsmt::engine {
namespace {

// Beyond every real root, by Fujiwara's bound.
Integer root_bound(const Univariate& p) {
  const std::size_t leading = p.coefficients[p.degree].bit_length();
  std::size_t bits = 0;
  for (std::size_t power = 0; power < p.degree; ++power) {
    const std::size_t own = p.coefficients[power].bit_length() + 1;
    const std::size_t order = p.degree - power;
    if (own > leading) bits = std::max(bits, (own - leading + order - 1) / order);
  }
  return Integer::power_of_two(bits + 1) + 1;
}

void forward_difference(const Univariate& p, Univariate& difference) {
  std::copy_n(p.coefficients.begin(), p.degree + 1, difference.coefficients.begin());
  for (std::size_t done = 0; done < p.degree; ++done) {
    for (std::size_t power = p.degree; power-- > done;)
      difference.coefficients[power] += difference.coefficients[power + 1];
  }
  for (std::size_t power = 0; power < p.degree; ++power) difference.coefficients[power] -= p.coefficients[power];
  difference.degree = p.degree - 1;
}

// The last x in low .. high - 1 that has the sign of `low`, which `high` has not.
Integer bisect(const Univariate& p, Integer low, Integer high) {
  const int sign = p.at(low).sign();
  while (high - low > 1) {
    Integer middle = low + (high - low) / 2;
    (p.at(middle).sign() == sign ? low : high) = std::move(middle);
  }
  return low;
}

}  // namespace

Integer Univariate::at(const Integer& x) const {
  Integer value = coefficients[degree];
  for (std::size_t power = degree; power-- > 0;) value = value * x + coefficients[power];
  return value;
}

std::span<const Integer> SignChanges::of(const Univariate& polynomial) {
  std::size_t degree = polynomial.degree;
  while (degree > 0 && polynomial.coefficients[degree] == 0) --degree;
  if (degree == 0) return {};
  std::copy_n(polynomial.coefficients.begin(), degree + 1, differences_[0].coefficients.begin());
  differences_[0].degree = degree;
  for (std::size_t level = 1; level < degree; ++level) forward_difference(differences_[level - 1], differences_[level]);

  const Integer bound = root_bound(differences_[0]);
  points_[degree % 2].count = 0;
  for (std::size_t level = degree; level-- > 0;) {
    const Univariate& p = differences_[level];
    const Points& turns = points_[(level + 1) % 2];
    Points& changes = points_[level % 2];
    changes.count = 0;
    Integer low = -bound;
    for (std::size_t piece = 0; piece <= turns.count; ++piece) {
      const Integer high = piece < turns.count ? turns.at[piece] + 1 : bound;
      const int last_sign = p.at(high).sign();
      while (p.at(low).sign() != last_sign) {
        changes.at[changes.count] = bisect(p, low, high);
        low = changes.at[changes.count++] + 1;
      }
      low = high;
    }
  }
  return {points_[0].at.data(), points_[0].count};
}

}  // namespace localsmt::engine
