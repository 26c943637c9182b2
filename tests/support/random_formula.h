// Small seeded formulas, and brute force to judge them by.
#pragma once

#include <optional>
#include <vector>

#include "formula/assignment.h"
#include "formula/random.h"
#include "preprocess/components.h"

namespace localsmt::engine {

struct FormulaShape {
  int integers = 3;
  int booleans = 2;
  int clauses = 6;
  int degree = 1;
  // Domains and coefficients lie within this of zero.
  int reach = 4;
  // One integer in this many lacks a bound; 0: none does.
  int unbounded_one_in = 0;
  bool differences_only = false;
};

inline std::int64_t random_within(Random& random, int reach) {
  return std::int64_t{random.below(2 * reach + 1)} - reach;
}

inline Polynomial random_polynomial(Formula& formula, Random& random, const FormulaShape& shape) {
  Polynomial polynomial{{}, random_within(random, shape.reach)};
  const auto variable = [&] { return Polynomial::of(VarId{random.below(formula.variable_count())}); };
  if (shape.differences_only) {
    polynomial.append(variable(), 1);
    polynomial.append(variable(), -1);
  }
  for (std::uint32_t left = shape.differences_only ? 0 : 1 + random.below(3); left > 0; --left) {
    Polynomial product = variable();
    for (std::uint32_t more = random.below(shape.degree); more > 0; --more)
      product = formula.multiply(product, variable());
    polynomial.append(product, random_within(random, random.one_in(2) ? 1 : shape.reach));
  }
  polynomial.normalize();
  return polynomial;
}

inline Formula random_formula(std::uint64_t seed, const FormulaShape& shape) {
  Random random(seed);
  Formula formula;
  for (int count = 0; count < shape.integers; ++count) {
    Interval domain{-std::int64_t{random.below(shape.reach + 1)}, 2 + random.below(shape.reach - 1)};
    if (shape.unbounded_one_in > 0 && random.one_in(shape.unbounded_one_in)) {
      domain.upper.reset();
      if (random.one_in(2)) domain.lower.reset();
    }
    formula.add_variable(domain);
  }
  for (int count = 0; count < shape.booleans; ++count) formula.add_boolean();
  while (static_cast<int>(formula.clauses().size()) < shape.clauses) {
    std::vector<Literal> clause;
    for (std::uint32_t left = 1 + random.below(3); left > 0; --left) {
      const Relation relation = random.one_in(3) ? Relation::kEqual : Relation::kLessEqual;
      const Literal literal = shape.booleans > 0 && random.below(shape.integers + shape.booleans) >= 1U * shape.integers
                                  ? formula.is_set(VarId{shape.integers + random.below(shape.booleans)})
                                  : formula.compare(random_polynomial(formula, random, shape), relation);
      if (atom_of(literal) != AtomId{}) clause.push_back(negate_if(literal, random.one_in(2)));
    }
    if (!clause.empty()) formula.add_clause(clause);
  }
  return formula;
}

// As the searches need it, with nothing unused.
inline Formula random_compact_formula(std::uint64_t seed, const FormulaShape& shape) {
  return compact(random_formula(seed, shape), {}).formula;
}

// Calls `visit` with each assignment, until it returns true. An open domain is cut at `reach`.
template <class Visit>
bool any_assignment(const Formula& formula, int reach, Visit visit) {
  Assignment first;
  Assignment last;
  for (const Interval& domain : formula.domains()) {
    first.push_back(domain.lower.value_or(domain.clamp(-reach)));
    last.push_back(domain.upper.value_or(domain.clamp(reach)));
  }
  for (Assignment values = first; !visit(values);) {
    std::uint32_t at = 0;
    for (; at < values.size() && values[VarId{at}] >= last[VarId{at}]; ++at) values[VarId{at}] = first[VarId{at}];
    if (at == values.size()) return false;
    values[VarId{at}] += 1;
  }
  return true;
}

inline bool has_model(const Formula& formula, int reach = 4) {
  return any_assignment(formula, reach, [&](const Assignment& values) { return satisfies(formula, values); });
}

}  // namespace localsmt::engine
