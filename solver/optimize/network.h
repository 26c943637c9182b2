// Assertions as a network of machine words that follows each change of a variable at the cost of what it reaches. It
// grows and shrinks with the assertion stack. Arithmetic wraps, so it only guides a search and proves nothing.
//
// Booleans are 0 and 1, which makes `not`, `and`, `or` and counting sums and comparisons of sums.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "term/model.h"
#include "term/term_store.h"

namespace localsmt::engine::optimizing {

constexpr std::int64_t wrapping_sum(std::int64_t left, std::int64_t right) {
  return static_cast<std::int64_t>(static_cast<std::uint64_t>(left) + static_cast<std::uint64_t>(right));
}
constexpr std::int64_t wrapping_product(std::int64_t left, std::int64_t right) {
  return static_cast<std::int64_t>(static_cast<std::uint64_t>(left) * static_cast<std::uint64_t>(right));
}
constexpr std::int64_t wrapping_difference(std::int64_t left, std::int64_t right) {
  return wrapping_sum(left, wrapping_product(right, -1));
}

class Network {
 public:
  enum class NodeId : std::uint32_t {};
  enum class RootId : std::uint32_t {};
  static constexpr NodeId kNoNode{UINT32_MAX};
  static constexpr RootId kNoRoot{UINT32_MAX};
  // No move goes beyond it.
  static constexpr std::int64_t kLargest = std::int64_t{1} << 56;

  // kSum to kAbs are functions of `sum`; kDistinct keeps the number of equal pairs there.
  enum class Op : std::uint8_t {
    kVariable,
    kSum,
    kAtMostZero,
    kZero,
    kNotZero,
    kAbs,
    kDistinct,
    kIte,
    kProduct,
    kDiv,
    kMod
  };
  // For kDistinct, `factor` is the input's last value among the inputs, and its position among the users.
  struct Link {
    NodeId node;
    std::int64_t factor;
  };
  struct Node {
    std::int64_t value = 0;
    std::int64_t sum = 0;
    Op op = Op::kVariable;
    bool queued = false;
    RootId root = kNoRoot;
    std::vector<Link> users{};
    std::int64_t low = -kLargest;
    std::int64_t high = kLargest;
    std::uint32_t depth = 0;
    std::uint32_t first_input = 0;  // of kVariable: its number in the store
    std::uint32_t input_count = 0;
  };
  // A conjunct of an assertion: `term`, or its negation. Its node has no users.
  struct Root {
    NodeId node;
    TermId term;
    bool positive;
    std::int64_t scale;        // a typical coefficient
    std::int64_t penalty = 0;  // 0 while it holds, and the more the further it is from that
    std::int64_t weight = 1;
    std::uint32_t place = 0;  // among the violated
  };

  explicit Network(const TermStore& terms) : terms_(terms) {}

  // Variables that are new to the network take their values from `model`.
  void add_assertion(TermId assertion, const Model& model);
  NodeId add_term(TermId term, const Model& model);
  std::size_t assertion_count() const { return marks_.size(); }
  // Keeps the first `count` assertions. The terms of the others need not be in the store any more.
  void truncate(std::size_t count);

  void set(NodeId variable, std::int64_t value);
  void load(const Model& model);
  void set_weight(RootId root, std::int64_t weight);

  const Node& operator[](NodeId node) const { return nodes_[node]; }
  const Root& operator[](RootId root) const { return roots_[root]; }
  std::span<const Link> inputs(NodeId node) const {
    const Node& of = nodes_[node];
    return of.input_count == 0 ? std::span<const Link>() : std::span(inputs_).subspan(of.first_input, of.input_count);
  }
  // kNoNode for a term that no assertion holds.
  NodeId node_of(TermId term) const { return index(term) < node_of_.size() ? node_of_[term] : kNoNode; }
  std::span<const NodeId> variables() const { return variables_; }
  std::span<const RootId> violated() const { return violated_; }
  // The sum of the penalties, weighted.
  std::int64_t penalty() const { return penalty_; }
  std::size_t node_count() const { return nodes_.size(); }
  std::size_t root_count() const { return roots_.size(); }
  std::size_t size() const { return nodes_.size() + inputs_.size(); }

  // In links followed.
  std::uint64_t work() const { return work_; }
  void add_work(std::uint64_t links) { work_ += links; }

 private:
  struct Part {
    TermId term;
    std::int64_t factor;
  };
  struct Shape {
    Op op;
    std::int64_t constant = 0;
    std::vector<Part> parts{};
  };
  struct Mark {
    std::size_t nodes;
    std::size_t roots;
    std::size_t mapped;
    std::size_t bounds;
  };
  struct OldBounds {
    NodeId variable;
    std::int64_t low;
    std::int64_t high;
  };

  Shape shape_of(TermId term);
  Shape shape_of_root(TermId term, bool positive);
  void flatten(Shape& shape);
  bool expand(TermId term, std::int64_t factor, Shape& into) const;
  bool is_cheap_to_expand(TermId term) const;
  NodeId build(Shape shape, const Model& model);
  NodeId add_node(const Shape& shape);
  void remember(TermId term, NodeId node);
  void add_root(TermId term, bool positive, const Model& model);
  void narrow_bounds(NodeId root);

  std::int64_t compute(NodeId id) const;
  void change(NodeId id, std::int64_t value);
  void count_collisions(Node& distinct, std::int64_t position, std::int64_t value);
  void propagate();
  void judge(const Node& node);
  void set_penalty(RootId id, std::int64_t penalty);

  const TermStore& terms_;
  Table<NodeId, Node> nodes_;
  std::vector<Link> inputs_;
  Table<RootId, Root> roots_;
  std::vector<NodeId> variables_;
  std::vector<RootId> violated_;
  std::int64_t penalty_ = 0;
  std::uint64_t work_ = 0;

  Table<TermId, NodeId> node_of_;
  Table<TermId, std::uint8_t> expanded_;
  std::vector<TermId> mapped_;
  std::vector<OldBounds> old_bounds_;
  std::vector<Mark> marks_;

  std::vector<std::vector<NodeId>> queues_;  // by depth
  std::size_t queued_ = 0;
};

}  // namespace localsmt::engine::optimizing
