// Variables that stand for terms which are no polynomials. A definition becomes clauses only if its variable turns out
// to be used, which it is not when every comparison of an `ite` could be pushed down to the leaves.
#pragma once

#include <optional>
#include <stop_token>
#include <vector>

#include "encode/circuit.h"
#include "formula/formula.h"

namespace localsmt::engine {

struct Condition {
  Edge edge = kTrueEdge;
  // The comparison that the edge stands for, if it is one.
  Literal test = kTrueLiteral;
};

struct Definition {
  // True for a mere name of `then`.
  Edge condition;
  Polynomial then;
  Polynomial otherwise;
  // Whether its term has several users.
  bool is_shared = true;
  Literal test = kTrueLiteral;
};

class Definitions {
 public:
  explicit Definitions(Formula& formula) : formula_(formula) {}

  Polynomial choice(Condition condition, Polynomial then, Polynomial otherwise, bool is_shared);
  // A variable equal to `value`.
  Polynomial name(Polynomial value) { return define({kTrueEdge, std::move(value), {}}); }

  // For a term with several users that has come down to the variable of another.
  void share(const Polynomial& value);

  bool empty() const { return definitions_.empty(); }
  const Definition* find(MonomialId monomial) const;

 private:
  enum class DefinitionId : std::uint32_t {};

  Polynomial define(Definition definition);

  Formula& formula_;
  Table<DefinitionId, Definition> definitions_;
  Table<VarId, std::optional<DefinitionId>> defined_by_;
};

}  // namespace localsmt::engine
