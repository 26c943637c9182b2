// Terms as a network of machine words, through which a change of a variable is pushed. A Boolean term becomes its
// fault: how far it is from the truth that it should have, and zero when it has it.
#pragma once

#include <cstdint>
#include <optional>
#include <stop_token>
#include <vector>

#include "formula/lists.h"
#include "puzzle/conjuncts.h"

namespace localsmt::engine {

enum class NodeId : std::uint32_t {};

enum class Operation : std::uint8_t {
  kVariable,
  kSum,  // of the inputs times their factors, and the constant
  kProduct,
  kQuotient,  // 0 where the divisor is, as is the remainder
  kRemainder,
  kMagnitude,
  kPositivePart,
  kIsZero,
  kLeast,
  kChoice,  // the second input if the first is zero, else the third
};

struct Input {
  NodeId node{};
  std::int64_t factor = 1;
};

struct Node {
  Operation operation{};
  std::int64_t constant = 0;
  // These hold for any values of the inputs within theirs, so nothing overflows while a change is half pushed.
  std::int64_t lowest = 0;
  std::int64_t highest = 0;
};

struct Network {
  // Inputs come before the nodes that use them.
  Table<NodeId, Node> nodes;
  Lists<NodeId, Input> inputs;
  // By TermStore::variable_number, for those that the assertions mention.
  std::vector<std::optional<NodeId>> variables;
  // Each must be zero.
  std::vector<NodeId> faults;
  // The members of each must all differ.
  std::vector<std::vector<NodeId>> groups;
  // Whether a variable lacks a bound, and so was given one.
  bool is_cut = false;
};

// A variable without a bound gets `window` values. Nothing if the terms are too deep, too much shared or too large in
// value to be pushed through.
std::optional<Network> build_network(const TermStore& terms, const Conjuncts& conjuncts, std::int64_t window,
                                     const std::stop_token& stop);

}  // namespace localsmt::engine
