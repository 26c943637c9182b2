#include "lazy/bound_claims.h"

namespace localsmt::engine {

Claim BoundClaims::bound_claim(Column column, const Integer& bound) {
  const auto [entry, is_new] = bounds_.try_emplace({column, bound});
  if (!is_new) return entry->second;
  const Claim claim = entry->second = solver_.add_proposition();
  solver_.add_work(150);
  theory_.describe(proposition_of(claim), column, bound, false);
  if (entry != bounds_.begin() && std::prev(entry)->first.first == column)
    solver_.add_clause({~std::prev(entry)->second, claim});
  if (const auto next = std::next(entry); next != bounds_.end() && next->first.first == column)
    solver_.add_clause({~claim, next->second});
  return claim;
}

Claim BoundClaims::at_most(Column column, const Integer& bound, bool negated) {
  const Claim claim = negate_if(bound_claim(column, bound), negated);
  theory_.enforce(claim);
  return claim;
}

Claim BoundClaims::equals(Column column, const Integer& value, bool negated) {
  const auto [entry, is_new] = equations_.try_emplace({column, value});
  Equation& equation = entry->second;
  if (is_new) {
    equation.claim = solver_.add_proposition();
    theory_.describe(proposition_of(equation.claim), column, value, true);
    const Claim not_above = bound_claim(column, value);
    const Claim below = bound_claim(column, value - 1);
    solver_.add_clause({~equation.claim, not_above});
    solver_.add_clause({~equation.claim, ~below});
    solver_.add_clause({equation.claim, ~not_above, below});
  }
  if (!std::exchange(equation.is_defined[negated], true)) {
    at_most(column, value, negated);
    at_most(column, value - 1, !negated);
  }
  return negate_if(equation.claim, negated);
}

}  // namespace localsmt::engine
