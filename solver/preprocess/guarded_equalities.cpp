// In `G or x = e`, where every clause with x holds the guard G, x can give way to e: its bounds become guarded bounds
// on e. A block of Farkas multipliers then has inequalities in place of equations, and local search has room to move.
#include <algorithm>

#include "formula/range.h"
#include "preprocess/passes.h"
#include "preprocess/substitution.h"

namespace localsmt::engine {
namespace {

// The most summands that one substitution may add.
constexpr std::size_t kMaxGrowth = 20;
constexpr std::size_t kMaxBits = 40;
constexpr std::size_t kMaxGuard = 8;

using Guard = std::vector<Literal>;

bool is_boolean(const Formula& formula, Literal literal) {
  const std::optional<VarId> var = formula.lone_variable(formula.atom(literal).sum);
  return var && formula.domain(*var).is_boolean();
}

// For each variable, the Boolean literals that all its clauses share.
Table<VarId, std::optional<Guard>> find_guards(const Workspace& workspace) {
  const Formula& formula = workspace.formula();
  Table<VarId, std::optional<Guard>> guards(formula.variable_count());
  Guard own;
  for (const ClauseId clause : formula.clauses().ids()) {
    workspace.poll();
    const auto literals = formula.clauses()[clause];
    own.clear();
    std::ranges::copy_if(literals, std::back_inserter(own), [&](Literal other) { return is_boolean(formula, other); });
    if (own.size() > kMaxGuard) own.resize(kMaxGuard);
    for (const Literal literal : literals) {
      formula.for_each_variable(formula.sum(literal), [&](VarId var) {
        std::optional<Guard>& guard = guards[var];
        if (!guard) guard = formula.domain(var).is_boolean() ? Guard() : own;
        std::erase_if(*guard, [&](Literal other) { return !std::ranges::binary_search(literals, other); });
      });
    }
  }
  return guards;
}

struct Equation {
  Literal literal;
  Guard guard;
};

// The shortest first.
std::vector<Equation> find_equations(const Formula& formula) {
  std::vector<Equation> equations;
  for (const ClauseId clause : formula.clauses().ids()) {
    const auto literals = formula.clauses()[clause];
    if (literals.size() < 2 || literals.size() > kMaxGuard + 1) continue;
    const auto equality = std::ranges::find_if(literals, [&](Literal own) { return is_equality(formula, own); });
    if (equality == literals.end()) continue;
    Guard guard(literals.begin(), literals.end());
    std::erase(guard, *equality);
    if (std::ranges::all_of(guard, [&](Literal own) { return is_boolean(formula, own); }))
      equations.push_back({*equality, std::move(guard)});
  }
  std::ranges::stable_sort(equations, {}, [&](const Equation& own) { return formula.sum(own.literal).size(); });
  return equations;
}

void solve(const Formula& formula, const Table<VarId, std::optional<Guard>>& guards, const Equation& equation,
           Substitution& substitution) {
  const Atom& atom = formula.atom(equation.literal);
  const Polynomial zero = substitution.polynomial(substitution.row_of(atom.sum)) + -atom.bound;
  substitution.charge(zero.summands.size());
  if (zero.bit_length() > kMaxBits) return;
  std::vector<VarId> mentions;
  formula.for_each_variable(zero.summands, [&](VarId var) { mentions.push_back(var); });
  std::ranges::sort(mentions);
  const auto is_repeated = [&](VarId var) {
    return std::ranges::upper_bound(mentions, var) - std::ranges::lower_bound(mentions, var) > 1;
  };
  // A variable's bounds become two more clauses.
  const auto rank = [&](const Summand* summand) {
    const VarId var = variable_of(summand->monomial);
    return substitution.rows_with(var).size() + (formula.domain(var).is_free() ? 0 : 2);
  };
  const Summand* pivot = nullptr;
  for (const Summand& summand : zero.summands) {
    if (!is_variable(summand.monomial) || abs(summand.coefficient) != 1) continue;
    const VarId var = variable_of(summand.monomial);
    if (guards[var] != equation.guard || is_repeated(var)) continue;
    if (!pivot || rank(&summand) < rank(pivot)) pivot = &summand;
  }
  if (!pivot) return;
  Polynomial value = Polynomial::of(pivot->monomial);
  value.append(zero, -pivot->coefficient);
  value.normalize();
  const VarId var = variable_of(pivot->monomial);
  const std::optional<std::size_t> cost = substitution.cost(var, value);
  // The equation itself is counted in the cost, and then goes.
  if (cost && *cost <= 2 * value.summands.size() + kMaxGrowth)
    substitution.replace(var, std::move(value), equation.guard);
}

}  // namespace

bool substitute_guarded_equalities(Workspace& workspace) {
  const std::vector<Equation> equations = find_equations(workspace.formula());
  if (equations.empty()) return false;
  const Table<VarId, std::optional<Guard>> guards = find_guards(workspace);
  Substitution substitution(workspace);
  for (const Equation& equation : equations) {
    if (substitution.has_budget()) solve(workspace.formula(), guards, equation, substitution);
  }
  return substitution.commit();
}

}  // namespace localsmt::engine
