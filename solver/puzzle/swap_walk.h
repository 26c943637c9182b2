// Local search on a board. The variables of a group start with different values and keep them so: one takes a value
// that is free, or swaps with the one that has it.
#pragma once

#include <optional>

#include "puzzle/board.h"

namespace localsmt::engine {

class SwapWalk {
 public:
  SwapWalk(Network network, std::uint64_t seed);
  SwapWalk(const SwapWalk&) = delete;
  SwapWalk& operator=(const SwapWalk&) = delete;

  // Deals new values. Without `uses_weights`, the walk leaves a local optimum by going uphill.
  void restart(bool uses_weights);
  // The cost is not zero.
  void step();

  const Network& network() const { return network_; }
  Board& board() { return board_; }
  const Board& board() const { return board_; }

 private:
  // A group, and those of its members that are variables free to move and in no home before it.
  struct Home {
    std::size_t group = 0;
    std::vector<NodeId> variables;
  };

  struct Change {
    NodeId variable{};
    std::int64_t value = 0;
    // Takes the variable's old value.
    std::optional<NodeId> partner;
  };

  struct Best {
    std::optional<Change> change;
    std::int64_t cost = INT64_MAX;
    std::size_t equals = 0;
  };

  void find_homes();
  void deal(const Home& home);
  std::int64_t random_value(NodeId variable);
  bool admits(NodeId variable, std::int64_t value) const;
  bool is_tabu(NodeId variable, std::int64_t value) const;
  std::optional<NodeId> variable_below(NodeId node);
  void weigh(const Change& change, Best& best);
  void offer_swaps(NodeId variable, Best& best);
  void offer_values(NodeId variable, Best& best);
  void perform(const Change& change);

  // The value that a variable last left, to which it may not return before a step.
  struct Tabu {
    std::int64_t value = 0;
    std::uint64_t until = 0;
  };

  Network network_;
  Board board_;
  Random random_;
  std::vector<Home> homes_;
  Table<NodeId, std::optional<std::uint32_t>> home_of_;
  Table<NodeId, Tabu> tabu_;
  bool uses_weights_ = true;
  std::uint64_t step_ = 0;
  std::uint64_t raises_ = 0;
};

}  // namespace localsmt::engine
