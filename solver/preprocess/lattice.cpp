// A change of variables for dense linear systems, after Lenstra. In a thin, slanted polyhedron every step along an axis
// leaves it. So the new origin is an integer point near its centre, and the new axes are a basis that is reduced in the
// polyhedron's own measure, where a step is long if it uses up much of some constraint's slack.
#include <algorithm>

#include "formula/range.h"
#include "preprocess/centre.h"
#include "preprocess/lll.h"
#include "preprocess/passes.h"
#include "preprocess/substitution.h"

namespace localsmt::engine {
namespace {

constexpr std::size_t kMaxVariables = 200;
constexpr std::size_t kMaxHalfSpaces = 1500;
// How far from the origin an unbounded direction counts as ending.
constexpr double kReach = 1e4;

// The domains, and the unit clauses over `variables` alone, each half a unit wider: that admits no integer point more,
// and gives an equation an interior.
std::vector<HalfSpace> half_spaces(const Formula& formula, const std::vector<VarId>& variables) {
  std::vector<HalfSpace> spaces;
  const auto add = [&](std::span<const Summand> sum, const Interval& allowed) {
    std::vector<double> row(variables.size());
    for (const Summand& summand : sum) {
      const auto found = std::ranges::lower_bound(variables, variable_of(summand.monomial));
      if (found == variables.end() || monomial_of(*found) != summand.monomial) return;
      row[found - variables.begin()] = summand.coefficient.to_double();
    }
    if (allowed.upper) spaces.push_back({row, allowed.upper->to_double() + 0.5});
    for (double& coefficient : row) coefficient = -coefficient;
    if (allowed.lower) spaces.push_back({row, 0.5 - allowed.lower->to_double()});
  };
  for (const VarId var : variables) add(Polynomial::of(var).summands, formula.domain(var));
  for (const ClauseId clause : formula.clauses().ids()) {
    const auto literals = formula.clauses()[clause];
    if (literals.size() == 1 && spaces.size() <= kMaxHalfSpaces)
      add(formula.sum(literals[0]), allowed_by(formula, literals[0]));
  }
  return spaces;
}

}  // namespace

bool reduce_lattice(Workspace& workspace) {
  const Formula& formula = workspace.formula();
  const Occurrences& occurrences = workspace.occurrences();
  std::vector<VarId> variables;
  for (const VarId var : formula.variables()) {
    if (!occurrences.sums[var].empty() && !occurrences.in_product[var] && !occurrences.pure_boolean(formula, var))
      variables.push_back(var);
  }
  if (variables.size() < 2 || variables.size() > kMaxVariables) return false;
  const std::vector<HalfSpace> spaces = half_spaces(formula, variables);
  if (spaces.size() > kMaxHalfSpaces) return false;

  const std::vector<double> centre = analytic_centre(spaces, variables.size(), kReach, workspace.stop());
  std::vector<std::vector<double>> axes(variables.size(), std::vector<double>(variables.size()));
  for (std::size_t at = 0; at < axes.size(); ++at) axes[at][at] = 1 / kReach;
  for (const HalfSpace& space : spaces) {
    const double slack = std::max(space.slack(centre), 0.25);
    for (std::size_t at = 0; at < axes.size(); ++at) axes[at].push_back(space.coefficients[at] / slack);
  }
  const ReducedBasis basis = reduce_basis(axes, centre, workspace.stop());

  Substitution substitution(workspace);
  std::vector<Polynomial> values;
  for (const std::int64_t coordinate : basis.near_target) values.push_back({{}, coordinate});
  for (const std::vector<std::int64_t>& step : basis.vectors) {
    const MonomialId fresh = monomial_of(substitution.add_variable({}));
    for (std::size_t at = 0; at < variables.size(); ++at) {
      if (step[at] != 0) values[at].summands.push_back({fresh, step[at]});
    }
  }
  for (std::size_t at = 0; at < variables.size(); ++at) substitution.replace(variables[at], std::move(values[at]));
  return substitution.commit();
}

}  // namespace localsmt::engine
