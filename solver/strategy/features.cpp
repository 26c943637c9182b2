#include "strategy/features.h"

#include <algorithm>

namespace localsmt::engine {

Features::Features(const Formula& formula) : variables(formula.variable_count()) {
  for (const Interval& domain : formula.domains()) {
    booleans += domain.is_boolean() ? 1 : 0;
    has_only_tiny_domains &= domain.has_at_most(3);
  }
  for (const ProductId product : formula.products().ids())
    degree = std::max(degree, formula.products()[product].size());
  for (const SumId sum : formula.sums().ids()) is_difference_logic &= is_difference(formula.sums()[sum]);
}

}  // namespace localsmt::engine
