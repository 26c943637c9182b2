#include "lazy/simplex/open_directions.h"

#include <algorithm>

#include "formula/range.h"
#include "lazy/simplex/hermite.h"
#include "lazy/simplex/tableau.h"
#include "preprocess/substitution.h"

namespace localsmt::engine {
namespace {

// Finds a direction along which no inequality loses slack, and as many as possible gain some. Each row is a gain: it
// must be at least 1, until a conflict shows it to be 0 in every such direction.
class Cone {
 public:
  explicit Cone(std::size_t dimension) : dimension_(dimension) {
    for (std::size_t at = 0; at < dimension; ++at) tableau_.add_column(0);
    is_closed_.resize(dimension);
  }

  Column add_gain(std::span<const ColumnTerm> terms, bool is_closed) {
    const Column column = tableau_.add_column(0);
    tableau_.define(column, terms);
    is_closed_.push_back(is_closed ? 1 : 0);
    return column;
  }

  bool is_closed(Column gain) const { return is_closed_[gain] != 0; }

  std::vector<Integer> direction(const std::stop_token& stop) {
    // The least violated row and the least entering column make Bland's rule, which ensures an end.
    for (auto column = static_cast<std::uint32_t>(dimension_); column < is_closed_.size();) {
      poll(stop);
      const Column gain{column};
      const int excess = tableau_.compare(gain, target(gain));
      const bool is_met = excess == 0 || (excess > 0 && !is_closed(gain));
      if (!is_met) repair(gain, -excess);
      column = is_met ? column + 1 : static_cast<std::uint32_t>(dimension_);
    }
    Integer scale = 1;
    for (const Column column : IdRange<Column>(dimension_))
      scale *= tableau_.denominator(column) / gcd(scale, tableau_.denominator(column));
    std::vector<Integer> steps;
    for (const Column column : IdRange<Column>(dimension_))
      steps.push_back(tableau_.numerator(column) * (scale / tableau_.denominator(column)));
    return steps;
  }

 private:
  Integer target(Column gain) const { return is_closed(gain) ? 0 : 1; }

  void repair(Column gain, int sense) {
    const auto& entries = tableau_.row(gain).entries;
    std::optional<std::uint32_t> entering;
    for (std::uint32_t at = 0; at < entries.size(); ++at) {
      const Column column = entries[at].column;
      const bool helps = index(column) < dimension_ || (!is_closed(column) && entries[at].coefficient.sign() == sense);
      if (helps && (!entering || column < entries[*entering].column)) entering = at;
    }
    if (entering) return tableau_.pivot(gain, *entering, target(gain));
    // A positive mix of these gains is zero.
    is_closed_[gain] = 1;
    for (const Tableau::Entry& entry : entries) {
      if (std::exchange(is_closed_[entry.column], 1) == 0) tableau_.shift(entry.column, -1);
    }
  }

  std::size_t dimension_;
  Tableau tableau_;
  Table<Column, std::uint8_t> is_closed_;
};

std::vector<VarId> movable_variables(const Formula& formula, const Occurrences& occurrences) {
  Table<VarId, std::uint8_t> is_held(formula.variable_count());
  for (const ClauseId id : formula.clauses().ids()) {
    const auto clause = formula.clauses()[id];
    for (const Literal literal : clause) {
      if (clause.size() > 1 || !is_linear(formula.sum(literal)) || is_disequality(formula, literal))
        formula.for_each_variable(formula.sum(literal), [&](VarId var) { is_held[var] = 1; });
    }
  }
  std::vector<VarId> movable;
  for (const VarId var : formula.variables()) {
    if (!is_held[var] && formula.domain(var).is_free() && !occurrences.sums[var].empty()) movable.push_back(var);
  }
  return movable;
}

// The columns are positions in `variables`.
std::vector<ColumnTerm> terms_over(const std::vector<VarId>& variables, std::span<const Summand> sum, int sign) {
  std::vector<ColumnTerm> terms;
  for (const auto& [monomial, coefficient] : sum) {
    const auto found = std::ranges::lower_bound(variables, monomial, {}, [](VarId var) { return monomial_of(var); });
    if (found != variables.end() && monomial_of(*found) == monomial)
      terms.push_back({make_id<Column>(found - variables.begin()), coefficient * sign});
  }
  return terms;
}

struct Move {
  std::vector<VarId> variables;
  std::vector<Integer> steps;
  std::vector<Literal> dropped;

  void undo(const Formula& formula, Assignment& values) const {
    Assignment along(values.size());
    for (std::size_t at = 0; at < variables.size(); ++at) along[variables[at]] = steps[at];
    Integer distance = 0;
    for (const Literal literal : dropped) {
      const Integer beyond = evaluate(formula, values, formula.sum(literal)) - formula.atom(literal).bound;
      const Integer missing = is_negated(literal) ? 1 - beyond : beyond;
      distance = std::max(distance, ceil_div(missing, abs(evaluate(formula, along, formula.sum(literal)))));
    }
    for (const VarId var : variables) values[var] += distance * along[var];
  }
};

}  // namespace

bool drop_open_directions(Workspace& workspace) {
  const Formula& formula = workspace.formula();
  Move move{movable_variables(formula, workspace.occurrences()), {}, {}};
  Cone cone(move.variables.size());
  Table<ClauseId, std::optional<Column>> gains(formula.clauses().size());
  for (const ClauseId id : formula.clauses().ids()) {
    const Literal literal = formula.clauses()[id][0];
    const std::vector<ColumnTerm> terms =
        terms_over(move.variables, formula.sum(literal), is_negated(literal) ? 1 : -1);
    if (!terms.empty()) gains[id] = cone.add_gain(terms, is_equality(formula, literal));
  }
  move.steps = cone.direction(workspace.stop());
  const auto is_open = [&](ClauseId id) { return gains[id] && !cone.is_closed(*gains[id]); };
  for (const ClauseId id : formula.clauses().ids()) {
    if (is_open(id)) move.dropped.push_back(formula.clauses()[id][0]);
  }
  if (move.dropped.empty()) return false;
  workspace.rewrite([&](ClauseId id, std::vector<Literal>&) { return !is_open(id); });
  workspace.on_undo([move = std::move(move)](const Formula& done, Assignment& values) { move.undo(done, values); });
  return true;
}

bool triangulate(Workspace& workspace) {
  const Formula& formula = workspace.formula();
  const std::vector<VarId> variables = movable_variables(formula, workspace.occurrences());
  std::vector<Plane> planes;
  for (const ClauseId id : formula.clauses().ids()) {
    // The value serves to put short sums first.
    Plane plane{std::vector<Integer>(variables.size()), 0};
    for (const auto& [column, coefficient] : terms_over(variables, formula.sum(formula.clauses()[id][0]), 1)) {
      plane.coefficients[index(column)] = coefficient;
      plane.value += coefficient * coefficient;
    }
    if (plane.value != 0) planes.push_back(std::move(plane));
  }
  if (planes.empty()) return false;
  std::ranges::stable_sort(planes, {}, &Plane::value);
  const std::vector<std::vector<Integer>> basis = triangular_basis(std::move(planes), workspace.stop());

  Substitution substitution(workspace);
  std::vector<MonomialId> fresh(variables.size());
  for (MonomialId& monomial : fresh) monomial = monomial_of(substitution.add_variable({}));
  for (std::size_t at = 0; at < variables.size(); ++at) {
    Polynomial value;
    for (std::size_t other = 0; other < fresh.size(); ++other) {
      if (basis[at][other] != 0) value.summands.push_back({fresh[other], basis[at][other]});
    }
    substitution.replace(variables[at], std::move(value));
  }
  return substitution.commit();
}

}  // namespace localsmt::engine
