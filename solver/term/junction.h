// Nested conjunctions and disjunctions, seen through negations as one list.
#pragma once

#include <vector>

#include "term/term_store.h"

namespace localsmt::engine {

struct SignedTerm {
  TermId term{};
  bool is_positive = true;
};

// Appends the operands of the `junction`, kAnd or kOr, at `root`. An operand may repeat, but a DAG is not unfolded.
void flatten(const TermStore& terms, SignedTerm root, Kind junction, std::vector<SignedTerm>& operands);

}  // namespace localsmt::engine
