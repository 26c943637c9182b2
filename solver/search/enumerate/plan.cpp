#include "search/enumerate/plan.h"

#include <algorithm>
#include <set>
#include <tuple>

#include "formula/range.h"

namespace localsmt::engine {
namespace {

struct Equation {
  Literal literal;
  // Those without a stage.
  std::set<VarId> open;
};

std::vector<Equation> find_equations(const Formula& formula) {
  std::vector<Equation> equations;
  for (const ClauseId clause : formula.clauses().ids()) {
    const auto literals = formula.clauses()[clause];
    if (literals.size() != 1 || !is_equality(formula, literals[0])) continue;
    Equation& equation = equations.emplace_back(Equation{literals[0], {}});
    formula.for_each_variable(formula.sum(literals[0]), [&](VarId var) { equation.open.insert(var); });
  }
  return equations;
}

Stage next_stage(const Formula& formula, const std::vector<Equation>& equations, const std::set<VarId>& open) {
  const auto nearest = std::ranges::min_element(equations, {}, [](const Equation& own) { return own.open.size(); });
  if (nearest == equations.end()) return {*open.begin(), {}, {}};
  if (nearest->open.size() == 1) return {*nearest->open.begin(), nearest->literal, {}};
  // What is tried should have few values, and bring many equations nearer to completion.
  const auto merit = [&](VarId var) {
    return std::tuple(formula.domain(var).has_at_most(64),
                      std::ranges::count_if(equations, [&](const Equation& own) { return own.open.contains(var); }),
                      !formula.domain(var).is_free());
  };
  return {std::ranges::max(nearest->open, {}, merit), {}, {}};
}

}  // namespace

std::vector<Stage> plan_stages(const Formula& formula) {
  std::vector<Equation> equations = find_equations(formula);
  std::set<VarId> open;
  for (const VarId var : formula.variables()) open.insert(var);
  std::vector<Stage> stages;
  Table<VarId, std::size_t> stage_of(formula.variable_count());
  while (!open.empty()) {
    const VarId var = stages.emplace_back(next_stage(formula, equations, open)).var;
    stage_of[var] = stages.size() - 1;
    open.erase(var);
    for (Equation& equation : equations) equation.open.erase(var);
    std::erase_if(equations, [](const Equation& own) { return own.open.empty(); });
  }
  for (const ClauseId clause : formula.clauses().ids()) {
    std::size_t last = 0;
    for (const Literal literal : formula.clauses()[clause])
      formula.for_each_variable(formula.sum(literal), [&](VarId var) { last = std::max(last, stage_of[var]); });
    stages[last].clauses.push_back(clause);
  }
  return stages;
}

}  // namespace localsmt::engine
