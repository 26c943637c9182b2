// Rules out, in a nanosecond each, most x for which `f(z) + g(x) = 0` has no solution z in a range. It compares
// residues modulo 2^64, which equal integers share whatever their size.
#pragma once

#include <cstdint>
#include <vector>

#include "search/roots.h"

namespace localsmt::engine {

class ResidueFilter {
 public:
  ResidueFilter(const Univariate& f, const Integer& first, const Integer& last);

  // Appends each offset below `count` for which g(first + offset) may be some -f(z).
  void passing(const Univariate& g, const Integer& first, std::int64_t count, std::vector<std::int64_t>& offsets) const;

 private:
  // The hashed residues of -f, sorted, and a bit for the top bits of each.
  std::vector<std::uint64_t> keys_;
  std::vector<std::uint64_t> bits_;
  int shift_ = 0;
};

}  // namespace localsmt::engine
