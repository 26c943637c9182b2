// The propositions for bounds on columns, shared, and tied by clauses to their neighbours on the same column.
#pragma once

#include <map>
#include <utility>

#include "lazy/bound_theory.h"
#include "lazy/cdcl.h"

namespace localsmt::engine {

class BoundClaims {
 public:
  BoundClaims(Cdcl& solver, BoundTheory& theory) : solver_(solver), theory_(theory) {}

  // Each returns a claim that the theory holds to when it is true. With `negated`, the claim is the opposite.
  Claim at_most(Column column, const Integer& bound, bool negated = false);
  Claim at_least(Column column, const Integer& bound) { return at_most(column, bound - 1, true); }
  Claim equals(Column column, const Integer& value, bool negated = false);

 private:
  using Key = std::pair<Column, Integer>;
  struct Equation {
    Claim claim;
    bool is_defined[2];
  };

  Claim bound_claim(Column column, const Integer& bound);

  Cdcl& solver_;
  BoundTheory& theory_;
  std::map<Key, Claim> bounds_;
  std::map<Key, Equation> equations_;
};

}  // namespace localsmt::engine
