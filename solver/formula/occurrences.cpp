#include "formula/occurrences.h"

#include <algorithm>

namespace localsmt::engine {

Occurrences::Occurrences(const Formula& formula) : in_product(formula.variable_count()) {
  clauses = Lists<Literal, ClauseId>::gather(2 * formula.atoms().size(), [&](auto emit) {
    for (const ClauseId clause : formula.clauses().ids()) {
      for (const Literal literal : formula.clauses()[clause]) emit(literal, clause);
    }
  });
  atoms = Lists<SumId, AtomId>::gather(formula.sums().size(), [&](auto emit) {
    for (const AtomId atom : formula.atoms().ids()) {
      if (!clauses[literal_of(atom)].empty() || !clauses[~literal_of(atom)].empty()) {
        emit(formula.atoms()[atom].sum, atom);
      }
    }
  });
  sums = Lists<VarId, SumId>::gather(formula.variable_count(), [&](auto emit) {
    Table<VarId, SumId> last(formula.variable_count());
    for (const SumId sum : formula.sums().ids()) {
      if (atoms[sum].empty()) continue;
      for (const Summand& summand : formula.sums()[sum]) {
        formula.for_each_factor(summand.monomial, [&](VarId var) {
          if (!is_variable(summand.monomial)) in_product[var] = 1;
          if (std::exchange(last[var], sum) != sum) emit(var, sum);
        });
      }
    }
  });
}

std::optional<Literal> Occurrences::pure_boolean(const Formula& formula, VarId var) const {
  if (sums[var].size() != 1 || !formula.domain(var).is_boolean()) return std::nullopt;
  const SumId sum = sums[var][0];
  if (!formula.lone_variable(sum) || atoms[sum].size() != 1) return std::nullopt;
  const Atom& atom = formula.atoms()[atoms[sum][0]];
  if (atom.bound != 0) return std::nullopt;
  return ~literal_of(atoms[sum][0]);
}

Integer coefficient_of(std::span<const Summand> sum, VarId var) {
  const auto found = std::ranges::lower_bound(sum, monomial_of(var), {}, &Summand::monomial);
  return found != sum.end() && found->monomial == monomial_of(var) ? found->coefficient : 0;
}

}  // namespace localsmt::engine
