// Where a polynomial in one variable changes sign over the integers: exact, for any degree.
#pragma once

#include <array>
#include <span>

#include "formula/formula.h"
#include "term/integer.h"

namespace localsmt::engine {

struct Univariate {
  // Lowest power first. Those above `degree` are ignored; the one at `degree` may be zero.
  std::array<Integer, kMaxDegree + 1> coefficients;
  std::size_t degree = 0;

  Integer at(const Integer& x) const;
};

class SignChanges {
 public:
  // Each x, ascending, for which p(x) and p(x + 1) differ in sign, zero being a sign of its own. Valid until the next
  // call.
  std::span<const Integer> of(const Univariate& polynomial);

 private:
  struct Points {
    std::array<Integer, 2 * kMaxDegree + 2> at;
    std::size_t count = 0;
  };

  // Level d holds the d-th forward difference.
  std::array<Univariate, kMaxDegree + 1> differences_;
  std::array<Points, 2> points_;
};

}  // namespace localsmt::engine
