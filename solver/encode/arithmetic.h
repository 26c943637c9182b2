// Integer terms to polynomials. A sum that is used once is never built apart, but read in place by its user, so nesting
// costs nothing; a shared term or product that would grow too large gets a variable.
#pragma once

#include <map>
#include <span>
#include <utility>
#include <vector>

#include "encode/definitions.h"
#include "encode/division.h"
#include "term/term_store.h"

namespace localsmt::engine {

class Arithmetic {
 public:
  // `used` is every term that will be visited, and `roots` collects side conditions.
  Arithmetic(const TermStore& terms, std::span<const TermId> used, Formula& formula, Definitions& definitions,
             Comparisons& comparisons, Divisions& divisions, std::vector<Edge>& roots);

  // Each integer term is visited after its arguments. `condition` counts for an `ite` only.
  void visit(TermId term, Condition condition);
  // `left - right`, valid until the next call.
  const Polynomial& difference(TermId left, TermId right);
  Polynomial value(TermId term);

 private:
  enum class Slot : std::uint32_t {};
  struct Scaled {
    TermId term;
    Integer factor;
  };

  const Integer* constant(TermId term) const;
  // Whether the term is a sum or a multiple of its arguments.
  bool is_linear_operator(TermId term) const;
  void expand(Polynomial& into);
  Polynomial product(TermId term);
  const Division& division(TermId term);
  void store(TermId term, Polynomial polynomial);

  const TermStore& terms_;
  Formula& formula_;
  Definitions& definitions_;
  Comparisons& comparisons_;
  Divisions& divisions_;
  std::vector<Edge>& roots_;
  Table<TermId, std::uint32_t> uses_;
  // Slot 0 is the mark of a term that is read in place.
  Table<TermId, Slot> slots_;
  Table<Slot, Polynomial> stored_;
  std::map<std::pair<TermId, TermId>, Division> divided_;
  // The summands that may still be copied for the sake of having fewer variables.
  std::size_t copy_budget_;
  std::vector<Scaled> open_;
  Polynomial difference_;
};

}  // namespace localsmt::engine
