// Terms to clauses over polynomial atoms.
#pragma once

#include <span>
#include <stop_token>
#include <vector>

#include "encode/division.h"
#include "formula/assignment.h"
#include "formula/formula.h"
#include "term/model.h"
#include "term/term_store.h"

namespace localsmt::engine {

// Turns an assignment of the encoded formula back into a model of the terms.
struct Decoder {
  std::size_t declared = 0;
  std::vector<Division> partial_divisions;

  Model decode(const Formula& formula, const Assignment& values) const;
};

struct Encoding {
  // Its first variables are the store's, in the same order.
  Formula formula;
  Decoder decoder;
  // Otherwise a refutation of the formula says nothing about the assertions.
  bool keeps_all_models = true;
};

// Throws Interrupted on a stop.
Encoding encode(const TermStore& terms, std::span<const TermId> assertions, const std::stop_token& stop);

}  // namespace localsmt::engine
