#include "puzzle/swap_walk.h"

#include <algorithm>

namespace localsmt::engine {
namespace {

// The most swaps, and the most values, that a step tries for one variable.
constexpr std::int64_t kMaxTries = 256;
// The variables that a step looks at, if none has a move that gains.
constexpr int kTriesPerStep = 2;
constexpr std::uint64_t kRaisesPerDecay = 1000;
constexpr std::size_t kUphillOneIn = 10;

}  // namespace

SwapWalk::SwapWalk(Network network, std::uint64_t seed)
    : network_(std::move(network)),
      board_(network_),
      random_(seed),
      home_of_(network_.nodes.size()),
      tabu_(network_.nodes.size()) {
  find_homes();
}

void SwapWalk::find_homes() {
  for (std::size_t group = 0; group < network_.groups.size(); ++group) {
    Home home{group, {}};
    const auto is_variable = [&](NodeId node) { return network_.nodes[node].operation == Operation::kVariable; };
    const auto is_fixed = [&](NodeId node) { return network_.nodes[node].lowest == network_.nodes[node].highest; };
    const auto fits = [&](NodeId node) { return is_fixed(node) || (is_variable(node) && !home_of_[node]); };
    if (!std::ranges::all_of(network_.groups[group], fits)) continue;
    std::ranges::remove_copy_if(network_.groups[group], std::back_inserter(home.variables), is_fixed);
    for (const NodeId variable : home.variables) home_of_[variable] = static_cast<std::uint32_t>(homes_.size());
    homes_.push_back(std::move(home));
  }
}

std::int64_t SwapWalk::random_value(NodeId variable) {
  const Node& node = network_.nodes[variable];
  return node.lowest + static_cast<std::int64_t>(random_.next() >> 1) % (node.highest - node.lowest + 1);
}

bool SwapWalk::admits(NodeId variable, std::int64_t value) const {
  return network_.nodes[variable].lowest <= value && value <= network_.nodes[variable].highest;
}

bool SwapWalk::is_tabu(NodeId variable, std::int64_t value) const {
  return tabu_[variable].value == value && tabu_[variable].until > step_;
}

// Each variable that shares its value moves up to the next that is free.
void SwapWalk::deal(const Home& home) {
  for (const NodeId variable : home.variables) {
    std::int64_t value = board_.value(variable);
    if (board_.count(home.group, value) == 1) continue;
    for (std::size_t left = network_.groups[home.group].size(); left > 0 && board_.count(home.group, value) > 0; --left)
      value = admits(variable, value + 1) ? value + 1 : network_.nodes[variable].lowest;
    board_.commit(variable, value);
  }
}

void SwapWalk::restart(bool uses_weights) {
  uses_weights_ = uses_weights;
  board_.lower_weights(INT32_MAX);
  for (const NodeId node : network_.nodes.ids()) {
    if (network_.nodes[node].operation == Operation::kVariable) board_.commit(node, random_value(node));
  }
  for (const Home& home : homes_) deal(home);
}

std::optional<NodeId> SwapWalk::variable_below(NodeId node) {
  while (!network_.inputs[node].empty()) node = random_.pick(network_.inputs[node]).node;
  return network_.nodes[node].lowest < network_.nodes[node].highest ? std::optional(node) : std::nullopt;
}

void SwapWalk::weigh(const Change& change, Best& best) {
  const std::int64_t before = board_.value(change.variable);
  if (is_tabu(change.variable, change.value) || (change.partner && is_tabu(*change.partner, before))) return;
  board_.set(change.variable, change.value);
  if (change.partner) board_.set(*change.partner, before);
  const std::int64_t cost = board_.cost();
  if (change.partner) board_.set(*change.partner, change.value);
  board_.set(change.variable, before);
  if (cost < best.cost)
    best = {change, cost, 1};
  else if (cost == best.cost && random_.one_in(++best.equals))
    best.change = change;
}

void SwapWalk::offer_swaps(NodeId variable, Best& best) {
  const std::vector<NodeId>& partners = homes_[*home_of_[variable]].variables;
  const std::int64_t own = board_.value(variable);
  const std::size_t first = random_.below(partners.size());
  for (std::size_t at = 0; at < std::min<std::size_t>(partners.size(), kMaxTries); ++at) {
    const NodeId partner = partners[(first + at) % partners.size()];
    const std::int64_t value = board_.value(partner);
    if (value != own && admits(variable, value) && admits(partner, own)) weigh({variable, value, partner}, best);
  }
}

void SwapWalk::offer_values(NodeId variable, Best& best) {
  const Node& node = network_.nodes[variable];
  const std::int64_t own = board_.value(variable);
  const auto offer = [&](std::int64_t value) {
    if (value == own || !admits(variable, value)) return;
    if (home_of_[variable] && board_.count(homes_[*home_of_[variable]].group, value) > 0) return;
    weigh({variable, value, {}}, best);
  };
  if (node.highest - node.lowest < kMaxTries) {
    for (std::int64_t value = node.lowest; value <= node.highest; ++value) offer(value);
    return;
  }
  // Near and far alike.
  for (std::int64_t reach = 1; reach <= node.highest - node.lowest; reach += 1 + reach / 4) {
    const auto distance = reach + static_cast<std::int64_t>(random_.next() >> 1) % (1 + reach / 4);
    offer(own + distance);
    offer(own - distance);
  }
}

void SwapWalk::perform(const Change& change) {
  const std::int64_t before = board_.value(change.variable);
  const std::uint64_t until = step_ + 3 + random_.below(10);
  board_.commit(change.variable, change.value);
  tabu_[change.variable] = {before, until};
  if (!change.partner) return;
  board_.commit(*change.partner, before);
  tabu_[*change.partner] = {change.value, until};
}

void SwapWalk::step() {
  ++step_;
  Best best;
  std::optional<NodeId> variable;
  RuleId rule = board_.random_violated(random_);
  for (int tries = 0; tries < kTriesPerStep && best.cost >= board_.cost(); ++tries) {
    if (!uses_weights_) rule = board_.random_violated(random_);
    variable = variable_below(board_.culprit(rule, random_));
    if (!variable) continue;
    if (home_of_[*variable]) offer_swaps(*variable, best);
    offer_values(*variable, best);
  }
  if (uses_weights_ && best.cost >= board_.cost()) {
    const bool is_level = best.cost == board_.cost();
    board_.raise_weight(rule);
    if (++raises_ % kRaisesPerDecay == 0) board_.lower_weights(2);
    if (best.change && !is_level) return;
  }
  if (!uses_weights_ && best.cost > board_.cost() && !random_.one_in(kUphillOneIn)) return;
  if (best.change) return perform(*best.change);
  // Where domains differ, swaps may not reach every arrangement.
  if (variable && random_.one_in(100)) perform({*variable, random_value(*variable), {}});
}

}  // namespace localsmt::engine
