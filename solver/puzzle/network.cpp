#include "puzzle/network.h"

#include <algorithm>
#include <exception>
#include <map>

#include "formula/interrupt.h"
#include "formula/interval.h"

namespace localsmt::engine {
namespace {

// Leaves room for a fault to be weighted, and for many to be added up.
constexpr std::size_t kMaxBits = 40;
// Building and pushing recurse this far.
constexpr std::size_t kMaxDepth = 100;
// A change is pushed along every path to a node.
constexpr std::size_t kMaxPaths = 1 << 16;
// A group has a counter for each value.
constexpr std::int64_t kMaxCounters = 1 << 22;

struct Unfit : std::exception {};

std::int64_t to_word(const Integer& value) {
  if (value.bit_length() > kMaxBits) throw Unfit();
  return value.small();
}

class Builder {
 public:
  Builder(const TermStore& terms, std::int64_t window, const std::stop_token& stop)
      : terms_(terms), window_(window), stop_(stop), domains_(terms.variables().size()), is_grouped_(terms.size()) {
    network_.variables.resize(domains_.size());
  }

  Network build(const Conjuncts& conjuncts) {
    for (const std::vector<TermId>& group : conjuncts.groups) {
      for (const TermId member : group) is_grouped_[member] = 1;
    }
    std::vector<SignedTerm> claims = conjuncts.others;
    std::erase_if(claims, [&](const SignedTerm& claim) { return take_bound(claim); });
    std::erase_if(claims, [&](const SignedTerm& claim) { return take_definition(claim); });
    for (const SignedTerm& claim : claims) network_.faults.push_back(fault(claim.term, claim.is_positive));
    std::int64_t counters = 0;
    for (const std::vector<TermId>& group : conjuncts.groups) {
      std::vector<NodeId> members;
      members.reserve(group.size());
      for (const TermId member : group) members.push_back(value(member));
      Interval all = range(members[0]);
      for (const NodeId member : members) all = hull(all, range(member));
      counters += (*all.upper - *all.lower).small() + 1;
      if (counters > kMaxCounters) throw Unfit();
      network_.groups.push_back(std::move(members));
    }
    for (const TermId term : terms_.variables()) {
      if (!domain(term).is_free()) leaf(term);
    }
    return std::move(network_);
  }

 private:
  bool is_variable(TermId term) const { return terms_.kind(term) == Kind::kVariable; }
  Interval& domain(TermId variable) { return domains_[terms_.variable_number(variable)]; }
  std::optional<NodeId>& node_of(TermId variable) { return network_.variables[terms_.variable_number(variable)]; }
  Interval range(NodeId node) const { return {network_.nodes[node].lowest, network_.nodes[node].highest}; }

  std::optional<Integer> constant(TermId term) const {
    if (terms_.kind(term) == Kind::kNumeral) return terms_.value(term);
    if (terms_.kind(term) != Kind::kNegate || terms_.kind(terms_.arguments(term)[0]) != Kind::kNumeral) return {};
    return -terms_.value(terms_.arguments(term)[0]);
  }

  bool take_bound(const SignedTerm& claim) {
    const Kind kind = terms_.kind(claim.term);
    if (kind != Kind::kLessEqual && (kind != Kind::kEqual || !claim.is_positive)) return false;
    const auto sides = terms_.arguments(claim.term);
    const bool is_left = is_variable(sides[0]);
    const TermId variable = sides[is_left ? 0 : 1];
    const std::optional<Integer> bound = constant(sides[is_left ? 1 : 0]);
    if (!bound || !is_variable(variable)) return false;
    const int strictness = claim.is_positive ? 0 : 1;
    if (kind == Kind::kEqual || is_left == claim.is_positive) domain(variable).narrow({{}, *bound - strictness});
    if (kind == Kind::kEqual || is_left != claim.is_positive) domain(variable).narrow({*bound + strictness, {}});
    if (domain(variable).is_empty()) throw Unfit();
    return true;
  }

  // In `x = e`, x is computed and not searched, unless it is in use already or better swapped. Its bounds become
  // faults.
  bool take_definition(const SignedTerm& claim) {
    const auto sides = terms_.arguments(claim.term);
    if (terms_.kind(claim.term) != Kind::kEqual || !claim.is_positive || terms_.sort(sides[0]) != Sort::kInt)
      return false;
    for (std::size_t side = 0; side < 2; ++side) {
      const TermId variable = sides[side];
      if (!is_variable(variable) || node_of(variable) || (is_grouped_[variable] && domain(variable).is_bounded()))
        continue;
      const NodeId node = value(sides[1 - side]);
      if (node_of(variable)) continue;
      node_of(variable) = node;
      const Interval& bounds = domain(variable);
      if (bounds.lower) network_.faults.push_back(excess({{node, -1}}, to_word(*bounds.lower)));
      if (bounds.upper) network_.faults.push_back(excess({{node, 1}}, -to_word(*bounds.upper)));
      return true;
    }
    return false;
  }

  Interval range(Operation operation, std::span<const Input> inputs, std::int64_t offset) const {
    if (operation == Operation::kSum) {
      Interval total = Interval::point(offset);
      for (const Input& input : inputs) total.add_scaled(range(input.node), input.factor);
      return total;
    }
    const auto size = [&](std::size_t at) {
      const Node& node = network_.nodes[inputs[at].node];
      return std::max(-node.lowest, node.highest);
    };
    switch (operation) {
      case Operation::kProduct:
        return range(inputs[0].node) * range(inputs[1].node);
      case Operation::kQuotient:
        return {-size(0), size(0)};
      case Operation::kRemainder:
        return {0, size(1)};
      case Operation::kIsZero:
        return {0, 1};
      case Operation::kChoice:
        return hull(range(inputs[1].node), range(inputs[2].node));
      default:
        return {0, size(0)};
    }
  }

  NodeId add(Operation operation, std::span<const Input> inputs, std::int64_t offset, const Interval& values) {
    poll(stop_);
    Shape shape;
    for (const Input& input : inputs) {
      shape.depth = std::max(shape.depth, shapes_[input.node].depth + 1);
      shape.paths += shapes_[input.node].paths;
    }
    if (shape.depth > kMaxDepth || shape.paths > kMaxPaths) throw Unfit();
    shapes_.push_back(shape);
    network_.inputs.add(inputs);
    return network_.nodes.add({operation, offset, to_word(*values.lower), to_word(*values.upper)});
  }
  NodeId add(Operation operation, const std::vector<Input>& inputs, std::int64_t offset = 0) {
    return add(operation, inputs, offset, range(operation, inputs, offset));
  }
  NodeId sum(const std::vector<Input>& inputs, std::int64_t offset = 0) { return add(Operation::kSum, inputs, offset); }
  NodeId excess(const std::vector<Input>& inputs, std::int64_t offset) {
    return add(Operation::kPositivePart, {{sum(inputs, offset)}});
  }

  NodeId leaf(TermId term) {
    if (node_of(term)) return *node_of(term);
    Interval values = terms_.sort(term) == Sort::kBool ? Interval{0, 1} : domain(term);
    network_.is_cut |= !values.is_bounded();
    if (!values.lower) values.lower = values.upper ? *values.upper - window_ : Integer(-window_ / 2);
    if (!values.upper) values.upper = *values.lower + window_;
    return *(node_of(term) = add(Operation::kVariable, {}, 0, values));
  }

  // Adds `factor` times the term to a sum. One level is opened, so that a shared sum is not copied into all its uses.
  void add_summands(TermId term, std::int64_t factor, std::vector<Input>& inputs, std::int64_t& total) {
    const auto add_one = [&](TermId part, std::int64_t sign) {
      if (const std::optional<Integer> known = constant(part)) {
        total = to_word(total + *known * sign);
      } else {
        inputs.push_back({value(part), sign});
      }
    };
    const Kind kind = terms_.kind(term);
    if (kind != Kind::kAdd && kind != Kind::kSubtract && kind != Kind::kNegate) return add_one(term, factor);
    const auto parts = terms_.arguments(term);
    for (std::size_t at = 0; at < parts.size(); ++at)
      add_one(parts[at], kind == Kind::kAdd || (kind == Kind::kSubtract && at == 0) ? factor : -factor);
  }

  NodeId difference(TermId left, TermId right, std::int64_t total) {
    std::vector<Input> inputs;
    add_summands(left, 1, inputs, total);
    add_summands(right, -1, inputs, total);
    return sum(inputs, total);
  }

  NodeId product(std::span<const TermId> factors) {
    std::int64_t coefficient = 1;
    std::optional<NodeId> node;
    for (const TermId factor : factors) {
      if (const std::optional<Integer> known = constant(factor)) {
        coefficient = to_word(*known * coefficient);
      } else {
        node = node ? add(Operation::kProduct, {{*node}, {value(factor)}}) : value(factor);
      }
    }
    if (!node) return sum({}, coefficient);
    return coefficient == 1 ? *node : sum({{*node, coefficient}});
  }

  NodeId make_value(TermId term) {
    const auto arguments = terms_.arguments(term);
    switch (terms_.kind(term)) {
      case Kind::kVariable:
        return leaf(term);
      case Kind::kMultiply:
        return product(arguments);
      case Kind::kDiv:
        return add(Operation::kQuotient, {{value(arguments[0])}, {value(arguments[1])}});
      case Kind::kMod:
        return add(Operation::kRemainder, {{value(arguments[0])}, {value(arguments[1])}});
      case Kind::kAbs:
        return add(Operation::kMagnitude, {{value(arguments[0])}});
      case Kind::kIte:
        return add(Operation::kChoice, {{fault(arguments[0], true)}, {value(arguments[1])}, {value(arguments[2])}});
      default:
        std::vector<Input> inputs;
        std::int64_t total = 0;
        add_summands(term, 1, inputs, total);
        return sum(inputs, total);
    }
  }

  NodeId equality_fault(TermId left, TermId right, bool truth) {
    if (terms_.sort(left) == Sort::kBool)
      return add(Operation::kChoice, {{fault(left, true)}, {fault(right, truth)}, {fault(right, !truth)}});
    return add(truth ? Operation::kMagnitude : Operation::kIsZero, {{difference(left, right, 0)}});
  }

  NodeId make_fault(TermId term, bool truth) {
    const Kind kind = terms_.kind(term);
    const auto arguments = terms_.arguments(term);
    std::vector<Input> parts;
    switch (kind) {
      case Kind::kVariable:
        return truth ? sum({{leaf(term), -1}}, 1) : leaf(term);
      case Kind::kNot:
        return fault(arguments[0], !truth);
      case Kind::kIte:
        return add(Operation::kChoice,
                   {{fault(arguments[0], true)}, {fault(arguments[1], truth)}, {fault(arguments[2], truth)}});
      case Kind::kEqual:
        return equality_fault(arguments[0], arguments[1], truth);
      case Kind::kLessEqual:
        return add(Operation::kPositivePart,
                   {{truth ? difference(arguments[0], arguments[1], 0) : difference(arguments[1], arguments[0], 1)}});
      case Kind::kDistinct:
        if (arguments.size() * arguments.size() > kMaxPaths) throw Unfit();
        for (std::size_t second = 1; second < arguments.size(); ++second) {
          for (const TermId first : arguments.first(second))
            parts.push_back({equality_fault(first, arguments[second], !truth)});
        }
        return add(truth ? Operation::kSum : Operation::kLeast, parts);
      case Kind::kAnd:
      case Kind::kOr:
        for (const TermId argument : arguments) parts.push_back({fault(argument, truth)});
        return add((kind == Kind::kAnd) == truth ? Operation::kSum : Operation::kLeast, parts);
      default:
        return sum({}, (kind == Kind::kTrue) == truth ? 0 : 1);
    }
  }

  // An integer term's value, or a Boolean one's fault.
  NodeId node(TermId term, bool truth) {
    if (const auto known = made_.find({term, truth}); known != made_.end()) return known->second;
    if (++depth_ > kMaxDepth) throw Unfit();
    const NodeId made = terms_.sort(term) == Sort::kInt ? make_value(term) : make_fault(term, truth);
    --depth_;
    return made_[{term, truth}] = made;
  }
  NodeId value(TermId term) { return node(term, true); }
  NodeId fault(TermId term, bool truth) { return node(term, truth); }

  struct Shape {
    std::size_t depth = 0;
    std::size_t paths = 1;
  };

  const TermStore& terms_;
  std::int64_t window_;
  const std::stop_token& stop_;
  std::vector<Interval> domains_;
  Table<TermId, std::uint8_t> is_grouped_;
  Network network_;
  Table<NodeId, Shape> shapes_;
  std::map<std::pair<TermId, bool>, NodeId> made_;
  std::size_t depth_ = 0;
};

}  // namespace

std::optional<Network> build_network(const TermStore& terms, const Conjuncts& conjuncts, std::int64_t window,
                                     const std::stop_token& stop) {
  try {
    return Builder(terms, window, stop).build(conjuncts);
  } catch (const Unfit&) {
    return std::nullopt;
  }
}

}  // namespace localsmt::engine
