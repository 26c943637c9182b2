// Variables that stand for terms which are no polynomials. A definition becomes clauses only if its variable turns out
// to be used, which it is not when every comparison of an `ite` could be pushed into the branches.
#pragma once

#include <optional>
#include <stop_token>
#include <vector>

#include "encode/circuit.h"
#include "formula/formula.h"

namespace localsmt::engine {

class Definitions {
 public:
  // `lift_budget` is the most comparisons that may be pushed through an `ite`.
  Definitions(Formula& formula, Circuit& circuit, std::size_t lift_budget)
      : formula_(formula), circuit_(circuit), lift_budget_(lift_budget) {}

  Polynomial choice(Edge condition, Polynomial then, Polynomial otherwise);
  // A variable equal to `value`.
  Polynomial name(Polynomial value) { return define({kTrueEdge, std::move(value), {}}); }
  // `difference relation 0`.
  Edge compare(const Polynomial& difference, Relation relation);

  // Appends to `roots` the definition of each variable used in or below them, or in `also_used`.
  void append_used(std::vector<Edge>& roots, const std::vector<VarId>& also_used, const std::stop_token& stop);

 private:
  enum class DefinitionId : std::uint32_t {};
  struct Definition {
    Edge condition;
    Polynomial then;
    Polynomial otherwise;
  };

  Polynomial define(Definition definition);
  const Definition* definition_of(VarId var) const;
  // The definition of the `ite` that `literal` compares with a constant, if that comparison is still to be pushed in.
  const Definition* liftable(Literal literal) const;
  Edge lifted(Literal literal) const;
  Edge lift(Literal literal);

  Formula& formula_;
  Circuit& circuit_;
  std::size_t lift_budget_;
  Table<DefinitionId, Definition> definitions_;
  Table<VarId, std::optional<DefinitionId>> defined_by_;
  Table<AtomId, std::optional<Edge>> lifted_;
};

}  // namespace localsmt::engine
