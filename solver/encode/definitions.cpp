#include "encode/definitions.h"

#include <algorithm>

#include "formula/range.h"

namespace localsmt::engine {
namespace {

// Longer bounds say nothing useful, and along a chain of squares their length doubles at every link.
constexpr std::size_t kMaxBoundBits = 1024;
constexpr std::size_t kMaxValues = 512;

}  // namespace

Polynomial Definitions::choice(Edge condition, Polynomial then, Polynomial otherwise, bool is_shared) {
  if (condition == kTrueEdge) return then;
  if (condition == kFalseEdge) return otherwise;
  if (then.summands != otherwise.summands) return define({condition, std::move(then), std::move(otherwise), is_shared});
  // Branches a constant apart are one polynomial in a 0..1 variable.
  if (then.constant != otherwise.constant) {
    otherwise.append(define({condition, {{}, 1}, {{}, 0}}), then.constant - otherwise.constant);
    otherwise.normalize();
  }
  return otherwise;
}

Polynomial Definitions::define(Definition definition) {
  Interval range = range_of(formula_, definition.then);
  if (definition.condition != kTrueEdge) range = hull(range, range_of(formula_, definition.otherwise));
  if (range.lower && range.lower->bit_length() > kMaxBoundBits) range.lower.reset();
  if (range.upper && range.upper->bit_length() > kMaxBoundBits) range.upper.reset();
  if (definition.condition != kTrueEdge && range.is_bounded() && value_budget_ > 2 * kMaxValues) {
    const std::vector<Integer> then = values_of(definition.then);
    const std::vector<Integer> otherwise = values_of(definition.otherwise);
    if (!then.empty() && !otherwise.empty())
      std::ranges::set_union(then, otherwise, std::back_inserter(definition.values));
    value_budget_ -= definition.values.size();
    if (definition.values.size() > kMaxValues) definition.values = {};
  }
  const VarId var = formula_.add_variable(range);
  defined_by_.resize(formula_.variable_count());
  defined_by_[var] = definitions_.add(std::move(definition));
  return Polynomial::of(var);
}

const Definition* Definitions::find(MonomialId monomial) const {
  const VarId var = variable_of(monomial);
  return is_variable(monomial) && index(var) < defined_by_.size() && defined_by_[var] ? &definitions_[*defined_by_[var]]
                                                                                      : nullptr;
}

std::vector<Integer> Definitions::values_of(const Polynomial& polynomial) const {
  if (polynomial.is_constant()) return {polynomial.constant};
  const Summand& summand = polynomial.summands[0];
  const Definition* definition = find(summand.monomial);
  if (polynomial.summands.size() > 1 || definition == nullptr) return {};
  std::vector<Integer> values;
  for (const Integer& value : definition->values) values.push_back(value * summand.coefficient + polynomial.constant);
  if (summand.coefficient < 0) std::reverse(values.begin(), values.end());
  return values;
}

}  // namespace localsmt::engine
