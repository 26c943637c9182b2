// Some strategies work on the terms, whose structure the clauses no longer show. Such assertions can cost more to
// encode than to solve, so these strategies are tried first, for about as long as encoding would take.
#pragma once

#include <optional>

#include "derive/derive_search.h"
#include "puzzle/puzzle_search.h"
#include "strategy/solve.h"

namespace localsmt::engine {

inline constexpr std::string_view kPuzzleStrategy = "puzzle";
inline constexpr std::string_view kDeriveStrategy = "derive";

constexpr bool works_on_terms(std::string_view strategy) {
  return strategy == kPuzzleStrategy || strategy == kDeriveStrategy;
}

struct TermShapes {
  std::optional<Puzzle> puzzle;
  std::optional<Derivation> derivation;
  // Integer `ite`s far outnumber the variables, as in an unrolled program.
  bool is_program = false;
};

TermShapes find_shapes(const TermStore& terms, std::span<const TermId> assertions, const std::stop_token& stop);

// Values by TermStore::variable_number, not yet checked. Adds to `stats`.
std::optional<Assignment> run_head_start(const TermShapes& shapes, const SolveOptions& options,
                                         const std::stop_token& stop, SolveStats& stats);

}  // namespace localsmt::engine
