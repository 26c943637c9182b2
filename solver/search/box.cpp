#include "search/box.h"

#include <algorithm>
#include <bit>

namespace localsmt::engine {

std::optional<Table<VarId, Interval>> fit_box(const Formula& formula, std::size_t bits) {
  for (const Atom& atom : formula.atoms()) {
    if (atom.bound.bit_length() >= bits) return std::nullopt;
  }
  Table<VarId, std::size_t> wanted;
  for (const Interval& domain : formula.domains()) {
    const std::size_t own = domain.is_bounded() ? std::max(abs(*domain.lower), abs(*domain.upper)).bit_length() : bits;
    wanted.push_back(std::clamp<std::size_t>(own, 1, bits - 1));
  }

  // The factors of a summand share its room; those with small domains leave the rest to the others.
  Table<VarId, std::size_t> granted = wanted;
  std::vector<VarId> factors;
  for (const SumId sum : formula.sums().ids()) {
    const auto summands = formula.sums()[sum];
    for (const Summand& summand : summands) {
      factors.clear();
      formula.for_each_factor(summand.monomial, [&](VarId var) { factors.push_back(var); });
      const std::size_t taken = std::bit_width(summands.size()) + 1 + summand.coefficient.bit_length();
      if (taken + factors.size() > bits) return std::nullopt;
      std::ranges::sort(factors, {}, [&](VarId var) { return wanted[var]; });
      std::size_t room = bits - taken;
      for (std::size_t at = 0; at < factors.size(); ++at) {
        const std::size_t share = std::min(wanted[factors[at]], room / (factors.size() - at));
        granted[factors[at]] = std::min(granted[factors[at]], share);
        room -= share;
      }
    }
  }

  Table<VarId, Interval> box = formula.domains();
  for (const VarId var : box.ids()) {
    const Integer limit = Integer::power_of_two(granted[var]) - 1;
    box[var].narrow({-limit, limit});
    if (box[var].is_empty()) return std::nullopt;
  }
  return box;
}

}  // namespace localsmt::engine
