#include "puzzle/board.h"

#include <algorithm>

namespace localsmt::engine {
namespace {

// With the network's limit on values, and this on the loads, the cost of 2^20 rules fits a word.
constexpr std::int32_t kMaxWeight = 1 << 10;
constexpr std::int64_t kMaxLoad = std::int64_t{1} << 32;

std::int64_t violation(std::int64_t load) { return std::clamp<std::int64_t>(load, 0, kMaxLoad); }

}  // namespace

Board::Board(const Network& network) : network_(network), rules_(network.faults.size()) {
  for (const std::vector<NodeId>& group : network.groups) {
    std::int64_t lowest = INT64_MAX;
    std::int64_t highest = INT64_MIN;
    for (const NodeId member : group) {
      lowest = std::min(lowest, network.nodes[member].lowest);
      highest = std::max(highest, network.nodes[member].highest);
    }
    first_rules_.push_back(make_id<RuleId>(rules_.size()));
    origins_.push_back(static_cast<std::int64_t>(rules_.size()) - lowest);
    rules_.resize(rules_.size() + (highest - lowest + 1), {.load = -1});
  }
  uses_ = Lists<NodeId, Use>::gather(network.nodes.size(), [&](auto emit) {
    for (const NodeId node : network.nodes.ids()) {
      const auto target = network.nodes[node].operation == Operation::kSum ? Use::Target::kSum : Use::Target::kNode;
      for (const Input& input : network.inputs[node]) emit(input.node, Use{target, index(node), input.factor});
    }
    for (std::uint32_t at = 0; at < network.faults.size(); ++at) emit(network.faults[at], Use{Use::Target::kFault, at});
    for (std::uint32_t at = 0; at < network.groups.size(); ++at) {
      for (const NodeId member : network.groups[at]) emit(member, Use{Use::Target::kGroup, at});
    }
  });
  for (const NodeId node : network.nodes.ids()) values_.push_back(compute(node));
  for (std::uint32_t at = 0; at < network.faults.size(); ++at) add_load(RuleId{at}, values_[network.faults[at]]);
  for (std::size_t group = 0; group < network.groups.size(); ++group) {
    for (const NodeId member : network.groups[group]) add_load(rule_of(group, values_[member]), 1);
  }
  is_listing_ = false;
  work_ = static_cast<std::int64_t>(rules_.size() + 10 * uses_.items().size());
}

std::int64_t Board::compute(NodeId node) const {
  const auto inputs = network_.inputs[node];
  const auto input = [&](std::size_t at) { return values_[inputs[at].node]; };
  std::int64_t result = 0;
  switch (network_.nodes[node].operation) {
    case Operation::kVariable:
      return network_.nodes[node].lowest;
    case Operation::kSum:
      for (const Input& own : inputs) result += own.factor * values_[own.node];
      return result + network_.nodes[node].constant;
    case Operation::kProduct:
      return input(0) * input(1);
    case Operation::kQuotient:
      return input(1) == 0 ? 0 : euclidean_div(input(0), input(1)).small();
    case Operation::kRemainder:
      return input(1) == 0 ? 0 : euclidean_mod(input(0), input(1)).small();
    case Operation::kMagnitude:
      return std::abs(input(0));
    case Operation::kPositivePart:
      return std::max<std::int64_t>(input(0), 0);
    case Operation::kIsZero:
      return input(0) == 0 ? 1 : 0;
    case Operation::kLeast:
      result = input(0);
      for (const Input& own : inputs) result = std::min(result, values_[own.node]);
      return result;
    case Operation::kChoice:
      return input(input(0) == 0 ? 1 : 2);
  }
  return result;
}

inline void Board::add_load(RuleId id, std::int64_t change) {
  Rule& rule = rules_[id];
  cost_ += rule.weight * (violation(rule.load + change) - violation(rule.load));
  rule.load += change;
  if (is_listing_ && rule.load > 0 && !std::exchange(rule.is_listed, true)) listed_.push_back(id);
}

void Board::set(NodeId node, std::int64_t value) {
  const std::int64_t before = std::exchange(values_[node], value);
  if (before == value) return;
  work_ += 1 + static_cast<std::int64_t>(uses_[node].size());
  for (const Use& use : uses_[node]) {
    const NodeId user{use.place};
    switch (use.target) {
      case Use::Target::kSum:
        set(user, values_[user] + use.factor * (value - before));
        break;
      case Use::Target::kNode:
        set(user, compute(user));
        break;
      case Use::Target::kFault:
        add_load(RuleId{use.place}, value - before);
        break;
      case Use::Target::kGroup:
        add_load(rule_of(use.place, before), -1);
        add_load(rule_of(use.place, value), 1);
        break;
    }
  }
}

void Board::commit(NodeId variable, std::int64_t value) {
  is_listing_ = true;
  set(variable, value);
  is_listing_ = false;
}

RuleId Board::random_violated(Random& random) {
  while (true) {
    RuleId& place = listed_[random.below(listed_.size())];
    if (rules_[place].load > 0) return place;
    rules_[place].is_listed = false;
    place = listed_.back();
    listed_.pop_back();
  }
}

NodeId Board::culprit(RuleId rule, Random& random) {
  if (index(rule) < network_.faults.size()) return network_.faults[index(rule)];
  const std::size_t group = std::ranges::upper_bound(first_rules_, rule) - first_rules_.begin() - 1;
  const std::vector<NodeId>& members = network_.groups[group];
  work_ += static_cast<std::int64_t>(members.size() / 4);
  std::uint32_t skipped = random.below(rules_[rule].load + 1);
  return *std::ranges::find_if(
      members, [&](NodeId member) { return rule_of(group, values_[member]) == rule && skipped-- == 0; });
}

void Board::set_weight(RuleId id, std::int32_t weight) {
  Rule& rule = rules_[id];
  cost_ += (weight - rule.weight) * violation(rule.load);
  rule.weight = weight;
}

void Board::raise_weight(RuleId rule) {
  if (rules_[rule].weight == 1) heavy_.push_back(rule);
  set_weight(rule, std::min(rules_[rule].weight + 1, kMaxWeight));
}

void Board::lower_weights(std::int32_t divisor) {
  work_ += static_cast<std::int64_t>(heavy_.size());
  std::erase_if(heavy_, [&](RuleId rule) {
    set_weight(rule, 1 + (rules_[rule].weight - 1) / divisor);
    return rules_[rule].weight == 1;
  });
}

}  // namespace localsmt::engine
