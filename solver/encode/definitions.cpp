#include "encode/definitions.h"

#include "formula/range.h"

namespace localsmt::engine {
namespace {

// Longer bounds say nothing useful, and along a chain of squares their length doubles at every link.
constexpr std::size_t kMaxBoundBits = 1024;

}  // namespace

Polynomial Definitions::choice(Condition condition, Polynomial then, Polynomial otherwise, bool is_shared) {
  if (condition.edge == kTrueEdge) return then;
  if (condition.edge == kFalseEdge) return otherwise;
  if (then.summands != otherwise.summands)
    return define({condition.edge, std::move(then), std::move(otherwise), is_shared, condition.test});
  // Branches a constant apart are one polynomial in a 0..1 variable.
  if (then.constant != otherwise.constant) {
    otherwise.append(define({condition.edge, {{}, 1}, {{}, 0}, true, condition.test}),
                     then.constant - otherwise.constant);
    otherwise.normalize();
  }
  return otherwise;
}

Polynomial Definitions::define(Definition definition) {
  Interval range = range_of(formula_, definition.then);
  if (definition.condition != kTrueEdge) range = hull(range, range_of(formula_, definition.otherwise));
  if (range.lower && range.lower->bit_length() > kMaxBoundBits) range.lower.reset();
  if (range.upper && range.upper->bit_length() > kMaxBoundBits) range.upper.reset();
  const VarId var = formula_.add_variable(range);
  defined_by_.resize(formula_.variable_count());
  defined_by_[var] = definitions_.add(std::move(definition));
  return Polynomial::of(var);
}

void Definitions::share(const Polynomial& value) {
  for (const Summand& summand : value.summands) {
    if (find(summand.monomial) != nullptr) definitions_[*defined_by_[variable_of(summand.monomial)]].is_shared = true;
  }
}

const Definition* Definitions::find(MonomialId monomial) const {
  const VarId var = variable_of(monomial);
  return is_variable(monomial) && index(var) < defined_by_.size() && defined_by_[var] ? &definitions_[*defined_by_[var]]
                                                                                      : nullptr;
}

}  // namespace localsmt::engine
