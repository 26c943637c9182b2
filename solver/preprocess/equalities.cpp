// An equation that must hold is solved for one of its variables, which then disappears: every later move keeps the
// equation true for free. Where no coefficient is 1 or -1, Euclid's algorithm changes variables until one is.
#include <algorithm>

#include "formula/range.h"
#include "preprocess/passes.h"
#include "preprocess/substitution.h"

namespace localsmt::engine {
namespace {

// The most summands that one substitution may add, where growth is allowed at all.
constexpr std::size_t kMaxGrowth = 20;
// Along a chain of equations, coefficients could otherwise double in length at every link.
constexpr std::size_t kMaxBits = 1024;
constexpr std::size_t kPivotsTried = 3;

class EqualitySolver {
 public:
  EqualitySolver(Workspace& workspace, bool may_grow)
      : formula_(workspace.formula()), substitution_(workspace), may_grow_(may_grow) {}

  bool run(const std::vector<Literal>& equations) {
    for (const Literal equation : equations) {
      while (substitution_.has_budget() && advance(equation)) {
      }
    }
    return substitution_.commit();
  }

 private:
  // True if the equation is not solved yet, but has come closer.
  bool advance(Literal literal) {
    const Atom& atom = formula_.atom(literal);
    Polynomial equation = substitution_.polynomial(substitution_.row_of(atom.sum)) + -atom.bound;
    substitution_.charge(equation.summands.size());
    const Integer content = equation.content();
    if (equation.is_constant() || equation.constant % content != 0 || equation.bit_length() > kMaxBits) return false;
    for (Summand& summand : equation.summands) summand.coefficient = summand.coefficient / content;
    equation.constant = equation.constant / content;

    std::vector<Summand> pivots = candidates(equation);
    if (pivots.empty()) return false;
    if (abs(pivots[0].coefficient) != 1) return may_grow_ && reduce(equation, pivots[0]);
    pivots.resize(std::min(pivots.size(), kPivotsTried));
    for (const Summand& pivot : pivots) {
      if (abs(pivot.coefficient) != 1) break;
      Polynomial value = Polynomial::of(pivot.monomial);
      value.append(equation, -pivot.coefficient);
      value.normalize();
      if (try_replace(variable_of(pivot.monomial), std::move(value))) break;
    }
    return false;
  }

  // The variables that stand in the equation on their own and nowhere else in it, best first. A 0..1 variable gives
  // way only to another: as the pivot of a longer sum it would turn flips into moves that the sum rarely allows.
  std::vector<Summand> candidates(const Polynomial& equation) const {
    std::vector<VarId> factors;
    for (const Summand& summand : equation.summands) {
      if (is_variable(summand.monomial)) continue;
      formula_.for_each_factor(summand.monomial, [&](VarId var) { factors.push_back(var); });
    }
    std::sort(factors.begin(), factors.end());
    std::vector<Summand> pivots;
    for (const Summand& summand : equation.summands) {
      if (!is_variable(summand.monomial)) break;
      const VarId var = variable_of(summand.monomial);
      if (std::ranges::binary_search(factors, var)) continue;
      if (equation.summands.size() <= 2 || !formula_.domain(var).is_boolean()) pivots.push_back(summand);
    }
    const auto rank = [&](const Summand& pivot) {
      const VarId var = variable_of(pivot.monomial);
      const Interval& domain = formula_.domain(var);
      const std::size_t bounds = (domain.lower ? 1 : 0) + (domain.upper ? 1 : 0);
      return std::tuple(abs(pivot.coefficient), domain.is_boolean(), substitution_.rows_with(var).size() + bounds,
                        ~index(var));
    };
    const auto sorted = pivots.begin() + static_cast<std::ptrdiff_t>(std::min(pivots.size(), kPivotsTried));
    std::ranges::partial_sort(pivots, sorted, {}, rank);
    return pivots;
  }

  bool try_replace(VarId var, Polynomial value) {
    const std::optional<std::size_t> cost = substitution_.cost(var, value);
    // The equation itself is counted in the cost, and then goes.
    const std::size_t saved = 2 * value.summands.size();
    if (!cost || *cost > saved + (may_grow_ ? kMaxGrowth : 0)) return false;
    substitution_.replace(var, std::move(value));
    return true;
  }

  // Leaves every other coefficient at most half the pivot's.
  bool reduce(const Polynomial& equation, const Summand& pivot) {
    const auto is_wide = [&](const Summand& summand) {
      return is_variable(summand.monomial) && !formula_.domain(variable_of(summand.monomial)).is_boolean();
    };
    if (!std::ranges::all_of(equation.summands, is_wide)) return false;
    const auto nearest = [&](const Integer& a) { return floor_div(2 * a + pivot.coefficient, 2 * pivot.coefficient); };
    Polynomial value{{}, -nearest(equation.constant)};
    for (const Summand& summand : equation.summands) {
      if (summand.monomial != pivot.monomial)
        value.summands.push_back({summand.monomial, -nearest(summand.coefficient)});
    }
    value.summands.push_back({monomial_of(substitution_.add_variable({})), 1});
    value.normalize();
    return try_replace(variable_of(pivot.monomial), std::move(value));
  }

  Formula& formula_;
  Substitution substitution_;
  bool may_grow_;
};

bool substitute(Workspace& workspace, bool may_grow) {
  const Formula& formula = workspace.formula();
  std::vector<Literal> equations;
  for (const ClauseId clause : formula.clauses().ids()) {
    const auto literals = formula.clauses()[clause];
    if (literals.size() == 1 && is_equality(formula, literals[0])) equations.push_back(literals[0]);
  }
  if (equations.empty()) return false;
  std::ranges::stable_sort(equations, {}, [&](Literal equation) { return formula.sum(equation).size(); });
  return EqualitySolver(workspace, may_grow).run(equations);
}

}  // namespace

bool substitute_small_equalities(Workspace& workspace) { return substitute(workspace, false); }

bool substitute_equalities(Workspace& workspace) { return substitute(workspace, true); }

}  // namespace localsmt::engine
