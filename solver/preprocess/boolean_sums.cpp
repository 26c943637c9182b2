// An inequality over 0..1 variables that only its one worst assignment violates is a clause in disguise.
#include <algorithm>

#include "preprocess/passes.h"

namespace localsmt::engine {
namespace {

bool is_clause(const Formula& formula, Literal literal) {
  const Atom& atom = formula.atom(literal);
  const auto sum = formula.sum(literal);
  if (atom.relation != Relation::kLessEqual || sum.size() < 2 || !is_linear(sum)) return false;
  const int worst_sign = is_negated(literal) ? -1 : 1;
  Integer worst = 0;
  Integer least_step = abs(sum[0].coefficient);
  for (const Summand& summand : sum) {
    if (!formula.domain(variable_of(summand.monomial)).is_boolean()) return false;
    if (summand.coefficient.sign() == worst_sign) worst += summand.coefficient;
    least_step = std::min(least_step, abs(summand.coefficient));
  }
  if (is_negated(literal)) return worst <= atom.bound && worst + least_step > atom.bound;
  return worst > atom.bound && worst - least_step <= atom.bound;
}

}  // namespace

bool expand_boolean_sums(Workspace& workspace) {
  Formula& formula = workspace.formula();
  if (std::ranges::none_of(formula.domains(), &Interval::is_boolean)) return false;
  const Occurrences& occurrences = workspace.occurrences();
  Table<Literal, std::uint8_t> expands(2 * formula.atoms().size());
  bool any = false;
  for (const Literal literal : IdRange<Literal>(occurrences.clauses.size())) {
    const std::size_t uses = occurrences.clauses[literal].size();
    if (uses == 0 || (uses > 1 && uses * formula.sum(literal).size() > 64) || !is_clause(formula, literal)) continue;
    expands[literal] = 1;
    any = true;
  }
  if (!any) return false;

  // Atom 0 marks a variable whose literal is not made yet.
  Table<VarId, Literal> is_set(formula.variable_count());
  workspace.rewrite([&](ClauseId, std::vector<Literal>& literals) {
    for (std::size_t at = literals.size(); at-- > 0;) {
      const Literal literal = literals[at];
      if (!expands[literal]) continue;
      literals[at] = kFalseLiteral;
      // By position, since making a literal can move the sums.
      for (std::size_t term = 0; term < formula.sum(literal).size(); ++term) {
        const VarId var = variable_of(formula.sum(literal)[term].monomial);
        if (is_set[var] == kTrueLiteral) is_set[var] = formula.is_set(var);
        literals.push_back(negate_if(is_set[var], (formula.sum(literal)[term].coefficient > 0) != is_negated(literal)));
      }
    }
    return true;
  });
  return true;
}

}  // namespace localsmt::engine
