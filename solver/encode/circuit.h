// The Boolean structure of the assertions: `and` and `ite` gates over literals, with constants folded away.
#pragma once

#include <span>
#include <vector>

#include "formula/ids.h"
#include "formula/lists.h"
#include "term/hash_index.h"

namespace localsmt::engine {

enum class GateId : std::uint32_t {};
// A literal or a gate, negated or not.
enum class Edge : std::uint32_t {};

inline constexpr std::uint32_t kGateBit = 1U << 31;

constexpr Edge edge_of(Literal literal) { return Edge{index(literal)}; }
constexpr Edge edge_of(GateId gate) { return Edge{2 * index(gate) | kGateBit}; }
constexpr bool is_gate(Edge edge) { return index(edge) >= kGateBit; }
constexpr bool is_negated(Edge edge) { return (index(edge) & 1) != 0; }
constexpr Literal literal_of(Edge edge) { return Literal{index(edge)}; }
constexpr GateId gate_of(Edge edge) { return GateId{(index(edge) & ~kGateBit) >> 1}; }
constexpr Edge operator~(Edge edge) { return Edge{index(edge) ^ 1}; }
constexpr Edge negate_if(Edge edge, bool negate) { return negate ? ~edge : edge; }

inline constexpr Edge kTrueEdge = edge_of(kTrueLiteral);
inline constexpr Edge kFalseEdge = edge_of(kFalseLiteral);

class Circuit {
 public:
  Edge all(std::vector<Edge> inputs);
  Edge any(std::vector<Edge> inputs);
  Edge choice(Edge condition, Edge then, Edge otherwise);

  std::size_t size() const { return inputs_.size(); }
  // A choice has the inputs condition, then and otherwise; every other gate is the conjunction of its inputs.
  bool is_choice(GateId gate) const { return is_choice_[gate] != 0; }
  std::span<const Edge> inputs(GateId gate) const { return inputs_[gate]; }

 private:
  Edge add(std::span<const Edge> inputs, bool is_choice);

  Lists<GateId, Edge> inputs_;
  Table<GateId, std::uint8_t> is_choice_;
  HashIndex index_;
};

}  // namespace localsmt::engine
