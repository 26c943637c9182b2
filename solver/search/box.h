// Overflow is ruled out before the search starts, not tested for in each step: every variable gets limits within which
// no sum, and no change of a sum, can need more than a given number of bits. A move beyond them is refused and counted.
#pragma once

#include <optional>

#include "formula/formula.h"

namespace localsmt::engine {

// Leaves room in a Word for the difference of two sums, and for rounding.
inline constexpr std::size_t kWordBits = 60;

// Each domain cut to its limits; nothing if a constant or a whole domain does not fit.
std::optional<Table<VarId, Interval>> fit_box(const Formula& formula, std::size_t bits);

}  // namespace localsmt::engine
