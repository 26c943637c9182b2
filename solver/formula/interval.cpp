#include "formula/interval.h"

#include <algorithm>

namespace localsmt::engine {
namespace {

// An end of an interval: `infinity` is -1, 0 or 1, and `value` counts only when it is 0.
struct End {
  int infinity;
  Integer value;
  int sign() const { return infinity != 0 ? infinity : value.sign(); }
  bool operator<(const End& other) const {
    return infinity != other.infinity ? infinity < other.infinity : value < other.value;
  }
  std::optional<Integer> finite() const { return infinity == 0 ? std::optional(value) : std::nullopt; }
};

End lower_end(const Interval& interval) { return interval.lower ? End{0, *interval.lower} : End{-1, 0}; }
End upper_end(const Interval& interval) { return interval.upper ? End{0, *interval.upper} : End{1, 0}; }

End times(const End& a, const End& b) {
  if (a.infinity == 0 && b.infinity == 0) return {0, a.value * b.value};
  return {a.sign() * b.sign(), 0};
}

void add_end(std::optional<Integer>& end, const std::optional<Integer>& other, const Integer& factor) {
  if (end && other) {
    *end += *other * factor;
  } else {
    end.reset();
  }
}

}  // namespace

bool Interval::narrow(const Interval& other) {
  const bool raises = other.lower && (!lower || *lower < *other.lower);
  const bool lowers = other.upper && (!upper || *upper > *other.upper);
  if (raises) lower = other.lower;
  if (lowers) upper = other.upper;
  return raises || lowers;
}

void Interval::add_scaled(const Interval& other, const Integer& factor) {
  if (factor.sign() == 0) return;
  add_end(lower, factor.sign() > 0 ? other.lower : other.upper, factor);
  add_end(upper, factor.sign() > 0 ? other.upper : other.lower, factor);
}

Interval hull(const Interval& a, const Interval& b) {
  return {std::min(lower_end(a), lower_end(b)).finite(), std::max(upper_end(a), upper_end(b)).finite()};
}

Interval operator*(const Interval& a, const Interval& b) {
  const auto [least, most] = std::minmax({times(lower_end(a), lower_end(b)), times(lower_end(a), upper_end(b)),
                                          times(upper_end(a), lower_end(b)), times(upper_end(a), upper_end(b))});
  return {least.finite(), most.finite()};
}

Interval power(const Interval& base, std::size_t exponent) {
  End low = lower_end(base);
  End high = upper_end(base);
  for (std::size_t done = 1; done < exponent; ++done) {
    low = times(low, lower_end(base));
    high = times(high, upper_end(base));
  }
  if (high < low) std::swap(low, high);
  if (exponent % 2 == 0 && base.contains(0)) low = {0, 0};
  return {low.finite(), high.finite()};
}

}  // namespace localsmt::engine
