// From a rational solution to an integer one: nudge non-basic columns where that suffices, and branch where not.
#include <algorithm>

#include "lazy/simplex/simplex_theory.h"

namespace localsmt::engine {
namespace {

constexpr std::int64_t kMaxNudge = 16;

}  // namespace

// Whether the shift keeps every bound, and every whole value whole.
bool SimplexTheory::can_shift(Column column, const Integer& delta) const {
  const auto stays_within = [&](Column other, const Integer& change) {
    const Bound& bound = columns_[other].bounds[change > 0 ? kUpper : kLower];
    if (!bound.is_set) return true;
    const Integer beyond = tableau_.numerator(other) + change - bound.value * tableau_.denominator(other);
    return beyond.sign() != change.sign();
  };
  solver_.add_work(8 * tableau_.uses(column).size());
  return stays_within(column, delta) && std::ranges::all_of(tableau_.uses(column), [&](const Tableau::Use& use) {
           const Integer change = tableau_.coefficient(use) * delta;
           return stays_within(use.basic, change) &&
                  (change % tableau_.denominator(use.basic) == 0 || is_fractional(use.basic));
         });
}

bool SimplexTheory::patch(Column basic) {
  const Tableau::Row& row = tableau_.row(basic);
  for (const Tableau::Entry& entry : row.entries) {
    if (entry.coefficient % row.denominator == 0) continue;
    for (const std::int64_t direction : {1, -1}) {
      if (excess(entry.column, direction > 0 ? kUpper : kLower) >= 0) continue;
      for (std::int64_t size = 1; size <= kMaxNudge && size < row.denominator; ++size) {
        solver_.add_work(4);
        if ((row.numerator + entry.coefficient * (direction * size)) % row.denominator != 0) continue;
        if (!can_shift(entry.column, direction * size)) break;
        shift(entry.column, direction * size);
        return true;
      }
    }
  }
  return false;
}

std::optional<Claim> SimplexTheory::split() {
  solver_.add_work(2 * variables_.size());
  std::vector<Column> fractional;
  for (const Column column : variables_) {
    if (is_fractional(column) && !patch(column)) fractional.push_back(column);
  }
  std::erase_if(fractional, [&](Column column) { return !is_fractional(column); });
  if (fractional.empty()) return std::nullopt;

  // A narrow range runs out of branches soonest.
  const auto width = [&](Column column) {
    const auto& [lower, upper] = columns_[column].bounds;
    return lower.is_set && upper.is_set ? (upper.value - lower.value).to_double() : 1e300;
  };
  Column column = solver_.random().pick(fractional);
  for (const Column other : fractional)
    column = width(other) < width(column) && !solver_.random().one_in(8) ? other : column;

  const Integer below = floor_div(tableau_.numerator(column), tableau_.denominator(column));
  const Claim at_most = solver_.add_proposition();
  describe(proposition_of(at_most), column, below, false);
  enforce(at_most);
  enforce(~at_most);
  // Towards zero, so that an unbounded problem does not lead the search away.
  return negate_if(at_most, below < 0);
}

}  // namespace localsmt::engine
