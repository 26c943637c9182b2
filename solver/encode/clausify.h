#pragma once

#include <span>
#include <stop_token>

#include "encode/circuit.h"
#include "formula/formula.h"

namespace localsmt::engine {

// Adds clauses that make every root true. A gate is encoded only in the polarities in which it is used, and small
// disjunctions of conjunctions are multiplied out: each name saved is a variable that no search has to keep in step.
void clausify(const Circuit& circuit, std::span<const Edge> roots, Formula& formula, const std::stop_token& stop);

}  // namespace localsmt::engine
