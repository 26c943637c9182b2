// The values of a network, and the weighted cost of what they violate, kept up to date change by change.
#pragma once

#include <span>
#include <utility>

#include "formula/random.h"
#include "puzzle/network.h"

namespace localsmt::engine {

// A fault, or one value of a group, which is violated once for each member too many that has it.
enum class RuleId : std::uint32_t {};

class Board {
 public:
  // Every variable starts at its lowest value, and every weight at 1.
  explicit Board(const Network& network);

  void set(NodeId node, std::int64_t value);
  std::int64_t value(NodeId node) const { return values_[node]; }
  std::int64_t cost() const { return cost_; }
  // How many members of the group have the value, which is in the range of one of them.
  std::int64_t count(std::size_t group, std::int64_t value) const { return rules_[rule_of(group, value)].load + 1; }

  // Changes may be tried out and taken back at will; those that stay are made by this, which lists what they violate.
  void commit(NodeId variable, std::int64_t value);
  // There is one while the cost is not zero.
  RuleId random_violated(Random& random);
  // A node that has a part in violating the rule.
  NodeId culprit(RuleId rule, Random& random);
  void raise_weight(RuleId rule);
  // Divides what each weight has above 1.
  void lower_weights(std::int32_t divisor);

  std::int64_t take_work() { return std::exchange(work_, 0); }

 private:
  struct Rule {
    // Violated by this much, where positive.
    std::int64_t load = 0;
    std::int32_t weight = 1;
    bool is_listed = false;
  };

  // What a node feeds.
  struct Use {
    enum class Target : std::uint8_t { kSum, kNode, kFault, kGroup };
    Target target{};
    std::uint32_t place = 0;
    std::int64_t factor = 0;
  };

  RuleId rule_of(std::size_t group, std::int64_t value) const { return make_id<RuleId>(origins_[group] + value); }
  std::int64_t compute(NodeId node) const;
  void add_load(RuleId id, std::int64_t change);
  void set_weight(RuleId id, std::int32_t weight);

  const Network& network_;
  Lists<NodeId, Use> uses_;
  Table<NodeId, std::int64_t> values_;
  // The faults, and then the values of each group.
  Table<RuleId, Rule> rules_;
  std::vector<RuleId> first_rules_;
  // Where each group's rule for the value 0 would be.
  std::vector<std::int64_t> origins_;
  // Every violated rule, and some that no longer are.
  std::vector<RuleId> listed_;
  std::vector<RuleId> heavy_;
  bool is_listing_ = true;
  std::int64_t cost_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace localsmt::engine
