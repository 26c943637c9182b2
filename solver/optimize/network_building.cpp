// The parts of Network that turn terms into nodes.
#include <algorithm>
#include <unordered_set>
#include <utility>

#include "optimize/network.h"

namespace localsmt::engine::optimizing {

void Network::add_assertion(TermId assertion, const Model& model) {
  marks_.push_back({nodes_.size(), roots_.size(), mapped_.size(), old_bounds_.size()});
  node_of_.resize(std::max(node_of_.size(), terms_.size()), kNoNode);
  expanded_.resize(node_of_.size());
  std::vector<std::pair<TermId, bool>> pending{{assertion, true}};
  std::unordered_set<std::uint64_t> split;
  while (!pending.empty()) {
    const auto [term, positive] = pending.back();
    pending.pop_back();
    const Kind kind = terms_.kind(term);
    if (kind == Kind::kNot) {
      pending.emplace_back(terms_.arguments(term)[0], !positive);
    } else if (kind != (positive ? Kind::kAnd : Kind::kOr)) {
      add_root(term, positive, model);
    } else if (split.insert(index(term)).second) {
      for (const TermId conjunct : terms_.arguments(term)) pending.emplace_back(conjunct, positive);
    }
  }
}

Network::NodeId Network::add_term(TermId term, const Model& model) {
  node_of_.resize(std::max(node_of_.size(), terms_.size()), kNoNode);
  expanded_.resize(node_of_.size());
  Shape shape{Op::kSum, 0, {{term, 1}}};
  flatten(shape);
  return build(std::move(shape), model);
}

void Network::add_root(TermId term, bool positive, const Model& model) {
  const NodeId node = build(shape_of_root(term, positive), model);
  double total = 0;
  for (const Link& input : inputs(node)) total += std::abs(static_cast<double>(input.factor));
  const double mean = nodes_[node].op == Op::kDistinct ? 1 : total / std::max(nodes_[node].input_count, 1U);
  nodes_[node].root = roots_.add({node, term, positive, static_cast<std::int64_t>(std::clamp(mean, 1.0, 1e16))});
  judge(nodes_[node]);
  narrow_bounds(node);
}

void Network::narrow_bounds(NodeId root) {
  const Node& node = nodes_[root];
  if (node.input_count != 1 || (node.op != Op::kAtMostZero && node.op != Op::kZero)) return;
  const Link input = inputs(root)[0];
  Node& variable = nodes_[input.node];
  if (variable.op != Op::kVariable) return;
  old_bounds_.push_back({input.node, variable.low, variable.high});
  const Integer limit = wrapping_difference(wrapping_product(input.factor, variable.value), node.sum);
  const auto within = [](const Integer& bound) { return std::clamp<Integer>(bound, -kLargest, kLargest).small(); };
  if (input.factor > 0 || node.op == Op::kZero) {
    variable.high = std::min(variable.high, within(floor_div<Integer>(limit, input.factor)));
  }
  if (input.factor < 0 || node.op == Op::kZero) {
    variable.low = std::max(variable.low, within(ceil_div<Integer>(limit, input.factor)));
  }
}

Network::Shape Network::shape_of_root(TermId term, bool positive) {
  const Kind kind = terms_.kind(term);
  const bool compares = kind == Kind::kAnd || kind == Kind::kOr || kind == Kind::kLessEqual || kind == Kind::kEqual;
  const bool has_own_shape = compares || (kind == Kind::kDistinct && positive);
  Shape shape = has_own_shape ? shape_of(term) : Shape{Op::kAtMostZero, 1, {{term, -1}}};
  if (!has_own_shape) flatten(shape);
  if (!positive && shape.op == Op::kZero) {
    shape.op = Op::kNotZero;
  } else if (!positive) {
    shape.constant = wrapping_difference(1, shape.constant);
    for (Part& part : shape.parts) part.factor = wrapping_product(part.factor, -1);
  }
  return shape;
}

Network::Shape Network::shape_of(TermId term) {
  const Kind kind = terms_.kind(term);
  const std::span<const TermId> arguments = terms_.arguments(term);
  Shape shape{Op::kSum};
  if (kind == Kind::kAnd || kind == Kind::kOr) {
    shape = {Op::kAtMostZero, kind == Kind::kOr ? 1 : static_cast<std::int64_t>(arguments.size())};
    for (const TermId argument : arguments) shape.parts.push_back({argument, -1});
  } else if (kind == Kind::kLessEqual || kind == Kind::kEqual) {
    shape = {kind == Kind::kEqual ? Op::kZero : Op::kAtMostZero, 0, {{arguments[0], 1}, {arguments[1], -1}}};
  } else if (kind == Kind::kAbs) {
    shape = {Op::kAbs, 0, {{arguments[0], 1}}};
  } else if (!expand(term, 1, shape)) {
    shape.op = kind == Kind::kDistinct   ? Op::kDistinct
               : kind == Kind::kIte      ? Op::kIte
               : kind == Kind::kMultiply ? Op::kProduct
               : kind == Kind::kDiv      ? Op::kDiv
                                         : Op::kMod;
    for (const TermId argument : arguments) shape.parts.push_back({argument, 0});
    return shape;
  }
  flatten(shape);
  return shape;
}

// Adds `factor` times `term` as a sum over its arguments, if it is one.
bool Network::expand(TermId term, std::int64_t factor, Shape& into) const {
  const Kind kind = terms_.kind(term);
  const std::span<const TermId> arguments = terms_.arguments(term);
  const auto is_numeral = [&](TermId part) { return terms_.kind(part) == Kind::kNumeral; };
  const auto times = [&](TermId numeral) { return wrapping_product(factor, terms_.value(numeral).small()); };
  const auto add = [&](std::int64_t constant) { into.constant = wrapping_sum(into.constant, constant); };
  const std::int64_t negated = wrapping_product(factor, -1);
  if (kind <= Kind::kNumeral) {
    add(kind == Kind::kNumeral ? times(term) : kind == Kind::kTrue ? factor : 0);
  } else if (kind == Kind::kNot || kind == Kind::kNegate) {
    add(kind == Kind::kNot ? factor : 0);
    into.parts.push_back({arguments[0], negated});
  } else if (kind == Kind::kAdd || kind == Kind::kSubtract) {
    into.parts.push_back({arguments[0], factor});
    for (const TermId part : arguments.subspan(1)) into.parts.push_back({part, kind == Kind::kAdd ? factor : negated});
  } else if (kind == Kind::kIte && is_numeral(arguments[1]) && is_numeral(arguments[2])) {
    add(times(arguments[2]));
    into.parts.push_back({arguments[0], wrapping_difference(times(arguments[1]), times(arguments[2]))});
  } else if (kind == Kind::kMultiply && std::ranges::count_if(arguments, is_numeral) + 1 >= std::ssize(arguments)) {
    TermId varying = TermStore::kTrue;
    for (const TermId part : arguments) is_numeral(part) ? void(factor = times(part)) : void(varying = part);
    into.parts.push_back({varying, factor});
  } else {
    return false;
  }
  return true;
}

// A long or deep sum that is met again becomes a node of its own, so that sharing is not paid for by each user.
bool Network::is_cheap_to_expand(TermId term) const {
  const std::span<const TermId> arguments = terms_.arguments(term);
  return arguments.size() <= 3 && std::ranges::none_of(arguments, [&](TermId argument) {
           return terms_.kind(argument) == Kind::kAdd || terms_.kind(argument) == Kind::kSubtract;
         });
}

// Later terms come first, so that each is met once, with all its factors.
void Network::flatten(Shape& shape) {
  const auto earlier = [](const Part& left, const Part& right) { return left.term < right.term; };
  std::vector<Part>& heap = shape.parts;
  std::vector<Part> leaves;
  std::ranges::make_heap(heap, earlier);
  while (!heap.empty()) {
    Part part{heap.front().term, 0};
    for (; !heap.empty() && heap.front().term == part.term; heap.pop_back()) {
      part.factor = wrapping_sum(part.factor, heap.front().factor);
      std::ranges::pop_heap(heap, earlier);
    }
    if (part.factor == 0) continue;
    std::size_t ordered = heap.size();
    const bool may_expand = std::exchange(expanded_[part.term], 1) == 0 || is_cheap_to_expand(part.term);
    if (!may_expand || !expand(part.term, part.factor, shape)) leaves.push_back(part);
    while (ordered < heap.size())
      std::push_heap(heap.begin(), heap.begin() + static_cast<std::ptrdiff_t>(++ordered), earlier);
  }
  std::ranges::reverse(leaves);
  shape.parts = std::move(leaves);
}

Network::NodeId Network::build(Shape shape, const Model& model) {
  struct Open {
    TermId term;
    Shape shape;
    std::size_t built;
  };
  std::vector<Open> open;
  open.push_back({TermStore::kTrue, std::move(shape), 0});
  for (;;) {
    Open& top = open.back();
    if (top.built == top.shape.parts.size()) {
      const NodeId node = add_node(top.shape);
      if (open.size() == 1) return node;
      remember(top.term, node);
      open.pop_back();
      continue;
    }
    const TermId part = top.shape.parts[top.built++].term;
    if (node_of_[part] != kNoNode) continue;
    if (terms_.kind(part) != Kind::kVariable) {
      open.push_back({part, shape_of(part), 0});
      continue;
    }
    Node variable;
    variable.first_input = terms_.variable_number(part);
    variable.value = model.values[variable.first_input].small();
    if (terms_.sort(part) == Sort::kBool) std::tie(variable.low, variable.high) = std::pair(0, 1);
    variables_.push_back(nodes_.add(std::move(variable)));
    remember(part, variables_.back());
  }
}

void Network::remember(TermId term, NodeId node) {
  node_of_[term] = node;
  mapped_.push_back(term);
  if (terms_.sort(term) == Sort::kBool) std::tie(nodes_[node].low, nodes_[node].high) = std::pair(0, 1);
}

Network::NodeId Network::add_node(const Shape& shape) {
  const NodeId id = nodes_.add({0, shape.constant, shape.op});
  Node& node = nodes_[id];
  node.first_input = static_cast<std::uint32_t>(inputs_.size());
  for (const Part& part : shape.parts) {
    Node& input = nodes_[node_of_[part.term]];
    const bool is_distinct = shape.op == Op::kDistinct;
    if (is_distinct) node.sum += std::ranges::count(inputs(id), input.value, &Link::factor);
    inputs_.push_back({node_of_[part.term], is_distinct ? input.value : part.factor});
    input.users.push_back({id, is_distinct ? node.input_count : part.factor});
    node.sum = wrapping_sum(node.sum, wrapping_product(part.factor, input.value));
    node.depth = std::max(node.depth, input.depth + 1);
    ++node.input_count;
  }
  node.value = compute(id);
  if (shape.parts.empty()) node.low = node.high = node.value;
  if (queues_.size() <= node.depth) queues_.resize(node.depth + 1);
  work_ += 10 * (1 + shape.parts.size());
  return id;
}

}  // namespace localsmt::engine::optimizing
