#include "strategy/features.h"

#include <algorithm>

namespace localsmt::engine {

Features::Features(const Formula& formula)
    : variables(formula.variable_count()), literals(formula.clauses().items().size()) {
  for (const Interval& domain : formula.domains()) {
    booleans += domain.is_boolean() ? 1 : 0;
    small_domains += domain.has_at_most(64) ? 1 : 0;
  }
  for (const Literal literal : formula.clauses().items()) {
    const std::optional<VarId> var = formula.lone_variable(formula.atom(literal).sum);
    boolean_literals += var && formula.domain(*var).is_boolean() ? 1 : 0;
  }
  for (const ProductId product : formula.products().ids())
    degree = std::max(degree, formula.products()[product].size());
  for (const SumId sum : formula.sums().ids()) is_difference_logic &= is_difference(formula.sums()[sum]);
}

}  // namespace localsmt::engine
