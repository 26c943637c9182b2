// Comparisons as edges of the circuit. One of an `ite` with a constant is pushed down to the leaves, where it often
// folds away: a program counter written as nested `ite`s then needs no arithmetic at all.
#pragma once

#include <optional>
#include <stop_token>
#include <vector>

#include "encode/leaves.h"

namespace localsmt::engine {

class Comparisons {
 public:
  // `budget` is about the most gates that pushing comparisons down may make.
  Comparisons(Formula& formula, Circuit& circuit, const Definitions& definitions, std::int64_t budget,
              std::stop_token stop)
      : formula_(formula),
        circuit_(circuit),
        definitions_(definitions),
        budget_(budget),
        stop_(std::move(stop)),
        leaves_(formula, circuit, definitions, budget) {}

  // `difference relation 0`.
  Edge compare(const Polynomial& difference, Relation relation) { return edge(formula_.compare(difference, relation)); }
  Edge edge(Literal literal) { return liftable(literal) ? lift(literal) : lifted(literal); }
  // What must hold for a defined variable to have its value.
  Edge definition_of(VarId var);

 private:
  // The variable of the `ite` that `literal` compares with a constant, if that is still to be pushed down.
  std::optional<VarId> liftable(Literal literal) const;
  Edge lifted(Literal literal) const;
  Edge lift(Literal literal);
  // Where the leaves, of which the others have these `outcomes`, meet the atom.
  Edge gather(const Leaves& leaves, const Atom& atom, std::span<const Literal> outcomes);

  Formula& formula_;
  Circuit& circuit_;
  const Definitions& definitions_;
  std::int64_t budget_;
  std::stop_token stop_;
  LeafFinder leaves_;
  Table<AtomId, std::optional<Edge>> lifted_;
};

// Appends to `roots` the definition of each variable used in or below them, or in `used`.
void append_used_definitions(const Formula& formula, const Circuit& circuit, Comparisons& comparisons,
                             std::vector<VarId> used, std::vector<Edge>& roots, const std::stop_token& stop);

}  // namespace localsmt::engine
