// Where each variable, sum and literal stands in the clauses, as of the moment of construction.
#pragma once

#include "formula/formula.h"

namespace localsmt::engine {

struct Occurrences {
  explicit Occurrences(const Formula& formula);

  // The one atom of a 0..1 variable that stands in no other sum, as the literal that holds when it is set.
  std::optional<Literal> pure_boolean(const Formula& formula, VarId var) const;

  template <class Visit>
  void for_each_literal(SumId sum, Visit visit) const {
    for (const AtomId atom : atoms[sum]) {
      for (const Literal literal : {literal_of(atom), ~literal_of(atom)}) {
        if (!clauses[literal].empty()) visit(literal);
      }
    }
  }

  Lists<Literal, ClauseId> clauses;
  Lists<SumId, AtomId> atoms;
  Lists<VarId, SumId> sums;
  // Whether the variable is a factor of a product that stands in a clause.
  Table<VarId, std::uint8_t> in_product;
};

// The coefficient of `var` alone in a normalized sum; 0 if it has none.
Integer coefficient_of(std::span<const Summand> sum, VarId var);

}  // namespace localsmt::engine
