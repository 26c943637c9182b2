// Sets of consecutive integers, open or closed at either end.
#pragma once

#include <optional>

#include "term/integer.h"

namespace localsmt::engine {

struct Interval {
  std::optional<Integer> lower;
  std::optional<Integer> upper;

  static Interval point(const Integer& value) { return {value, value}; }

  bool is_bounded() const { return lower && upper; }
  bool is_free() const { return !lower && !upper; }
  bool is_empty() const { return is_bounded() && *lower > *upper; }
  bool is_point() const { return is_bounded() && *lower == *upper; }
  bool is_boolean() const { return is_bounded() && *lower == 0 && *upper == 1; }
  bool has_at_most(const Integer& count) const { return is_bounded() && *upper - *lower < count; }
  bool contains(const Integer& value) const { return (!lower || *lower <= value) && (!upper || value <= *upper); }
  // The member nearest to `value`.
  Integer clamp(const Integer& value) const {
    if (lower && value < *lower) return *lower;
    return upper && value > *upper ? *upper : value;
  }

  // Intersects; true if that removed a value.
  bool narrow(const Interval& other);
  // Adds `factor` times `other`.
  void add_scaled(const Interval& other, const Integer& factor);
};

Interval hull(const Interval& a, const Interval& b);
Interval operator*(const Interval& a, const Interval& b);
Interval power(const Interval& base, std::size_t exponent);

}  // namespace localsmt::engine
