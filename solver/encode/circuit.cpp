#include "encode/circuit.h"

#include <algorithm>
#include <array>

namespace localsmt::engine {

Edge Circuit::all(std::vector<Edge> inputs) {
  std::erase(inputs, kTrueEdge);
  std::sort(inputs.begin(), inputs.end());
  inputs.erase(std::unique(inputs.begin(), inputs.end()), inputs.end());
  if (inputs.empty()) return kTrueEdge;
  const auto clash = std::adjacent_find(inputs.begin(), inputs.end(), [](Edge a, Edge b) { return a == ~b; });
  if (inputs[0] == kFalseEdge || clash != inputs.end()) return kFalseEdge;
  return inputs.size() == 1 ? inputs[0] : add(inputs, false);
}

Edge Circuit::any(std::vector<Edge> inputs) {
  for (Edge& input : inputs) input = ~input;
  return ~all(std::move(inputs));
}

Edge Circuit::choice(Edge condition, Edge then, Edge otherwise) {
  if (condition == kTrueEdge || then == otherwise) return then;
  if (condition == kFalseEdge) return otherwise;
  if (then == kTrueEdge || then == condition) return any({condition, otherwise});
  if (then == kFalseEdge || then == ~condition) return all({~condition, otherwise});
  if (otherwise == kTrueEdge || otherwise == ~condition) return any({~condition, then});
  if (otherwise == kFalseEdge || otherwise == condition) return all({condition, then});
  return add(std::array{condition, then, otherwise}, true);
}

Edge Circuit::add(std::span<const Edge> inputs, bool is_choice) {
  std::uint64_t hash = is_choice ? 1 : 0;
  for (const Edge input : inputs) hash = mix_hash(hash, index(input));
  const GateId gate{index_.intern(hash, static_cast<std::uint32_t>(size()), [&](std::uint32_t other) {
    return this->is_choice(GateId{other}) == is_choice && std::ranges::equal(inputs_[GateId{other}], inputs);
  })};
  if (index(gate) == size()) {
    is_choice_.push_back(is_choice ? 1 : 0);
    inputs_.add(inputs);
  }
  return edge_of(gate);
}

}  // namespace localsmt::engine
