// A compound move: a first move, then one to repair a clause that it broke, and so on, kept only if the whole lowers
// the cost. With two links it is a pair move; longer chains push a change on through tight differences, keep equations
// true, and recompute the variables that others define.
#pragma once

#include <vector>

#include "search/sweep/repair.h"

namespace localsmt::engine {

template <class Number>
class Chain {
 public:
  Chain(State<Number>& state, Repair<Number>& repair)
      : state_(state), repair_(repair), direction_(state.layout().kinds.size()) {}

  // Applies a chain of at most `length` moves that starts with `first` and returns it, or changes nothing and returns
  // an empty one.
  std::span<const Move<Number>> attempt(const Move<Number>& first, std::size_t length) {
    const Score start_cost = state_.cost();
    moves_.clear();
    open_.clear();
    std::size_t next = 0;
    for (std::optional<Move<Number>> move = first; move;) {
      state_.apply(*move);
      moves_.push_back(*move);
      direction_[move->var] = move->delta > 0 ? 1 : -1;
      open_.insert(open_.end(), state_.broken().begin(), state_.broken().end());
      if (state_.cost() < start_cost || moves_.size() >= length) break;
      // Breadth first, which follows the order in which definitions depend on each other.
      BestMove<Number> best;
      const auto goes_on = [&](VarId var, bool upward) { return direction_[var] != (upward ? -1 : 1); };
      while (!best.move && next < open_.size()) {
        const ClauseId clause = open_[next++];
        if (state_.clause(clause).true_count == 0) repair_.offer_moves(clause, kWidth, goes_on, best);
      }
      move = best.move;
    }
    for (const Move<Number>& move : moves_) direction_[move.var] = 0;
    if (state_.cost() < start_cost) return moves_;
    for (auto move = moves_.rbegin(); move != moves_.rend(); ++move) state_.apply({move->var, -move->delta});
    return {};
  }

 private:
  static constexpr std::size_t kWidth = 8;

  State<Number>& state_;
  Repair<Number>& repair_;
  // The way in which each variable has moved in this chain, which it may not go back.
  Table<VarId, std::int8_t> direction_;
  std::vector<Move<Number>> moves_;
  std::vector<ClauseId> open_;
};

}  // namespace localsmt::engine
