// A large `distinct` costs more to encode than its puzzle may cost to solve, so the puzzle is tried first, for about as
// long as encoding would take.
#pragma once

#include <optional>

#include "puzzle/puzzle_search.h"
#include "strategy/solve.h"

namespace localsmt::engine {

inline constexpr std::string_view kPuzzleStrategy = "puzzle";

// Values by TermStore::variable_number, not yet checked. Adds to `stats`.
std::optional<Assignment> run_head_start(const Puzzle& puzzle, const SolveOptions& options, const std::stop_token& stop,
                                         SolveStats& stats);

}  // namespace localsmt::engine
