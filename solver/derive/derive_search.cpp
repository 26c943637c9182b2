#include "derive/derive_search.h"

#include <algorithm>

#include "check/model_check.h"
#include "formula/luby.h"
#include "formula/random.h"

namespace localsmt::engine {
namespace {

// How far an input strays from its bound or from zero; one for each descent.
constexpr std::array<int, 6> kReaches = {2, 3, 1, 4, 2, 7};
constexpr std::int64_t kShortestDescent = 1000;
// How seldom a neighbour changes one input more, a step without gain raises weights, and a raise lowers the others.
constexpr std::size_t kMoreOneIn = 8;
constexpr std::size_t kRaiseOneIn = 3;
constexpr std::size_t kEaseOneIn = 20;

class DeriveSearch final : public Searcher {
 public:
  DeriveSearch(const Derivation& derivation, std::uint64_t seed)
      : derivation_(derivation),
        machine_(derivation.machine),
        random_(seed),
        demands_(machine_.demands),
        program_(program_for(demands_)),
        values_(machine_.inputs.size()),
        ranges_(values_.size()) {}

  Progress run(Budget& budget) override {
    while (budget.remains()) {
      if (steps_left_-- == 0) restart();
      --budget.steps;
      budget.work -= static_cast<std::int64_t>(program_.size() + 2 * demands_.size() + 8 * kLanes);
      if (step() && confirm(budget)) return Progress::kFound;
    }
    return Progress::kPaused;
  }

  Assignment assignment() const override { return model_; }

 private:
  struct Change {
    std::uint32_t input;
    std::size_t lane;
  };

  LaneProgram program_for(std::span<const Wire> outputs) const {
    LaneProgram program(machine_.netlist, outputs);
    for (const auto& [wire, value] : machine_.constants) program.row(wire).lanes.fill(value);
    return program;
  }

  void load(LaneProgram& program) const {
    for (std::size_t at = 0; at < values_.size(); ++at) program.row(machine_.inputs[at].wire).lanes.fill(values_[at]);
  }

  std::pair<int, int> range(const Machine::Input& input, int reach) const {
    if (input.is_boolean) return {-1, 0};
    const int centre =
        std::min<int>(std::max<int>(0, input.lower.value_or(INT16_MIN)), input.upper.value_or(INT16_MAX));
    const int lower = std::max<int>(centre - (reach + 1) / 2, input.lower.value_or(INT16_MIN));
    return {lower, std::max(lower, std::min<int>(centre + reach, input.upper.value_or(INT16_MAX)))};
  }

  void restart() {
    const int reach = kReaches[descents_ % kReaches.size()];
    const std::int64_t round = static_cast<std::int64_t>(descents_++ / kReaches.size()) + 1;
    steps_left_ = kShortestDescent * luby(round);
    for (std::size_t at = 0; at < values_.size(); ++at) {
      const auto [lower, upper] = ranges_[at] = range(machine_.inputs[at], reach);
      values_[at] = static_cast<std::int16_t>(lower + static_cast<int>(random_.below(upper - lower + 1)));
    }
    climbs_ = random_.one_in(2);
    weights_.assign(demands_.size(), 1);
    load(program_);
  }

  void change(std::size_t lane) {
    const std::uint32_t input = random_.below(values_.size());
    const auto [lower, upper] = ranges_[input];
    const int other = lower + static_cast<int>(random_.below(upper - lower));
    program_.row(machine_.inputs[input].wire).lanes[lane] =
        static_cast<std::int16_t>(std::min(other + (other >= values_[input] ? 1 : 0), upper));
    changes_.push_back({input, lane});
  }

  // Lane 0 holds the present values. True if the new ones meet every demand.
  bool step() {
    changes_.clear();
    for (std::size_t lane = 1; lane < kLanes && !values_.empty(); ++lane) {
      change(lane);
      while (random_.one_in(kMoreOneIn)) change(lane);
    }
    program_.run();
    std::array<std::int32_t, kLanes> costs{};
    for (std::size_t at = 0; at < demands_.size(); ++at) {
      const Row& faults = program_.row(demands_[at]);
      const std::int16_t weight = weights_[at];
      for (std::size_t lane = 0; lane < kLanes; ++lane) costs[lane] += faults.lanes[lane] * weight;
    }
    auto best = static_cast<std::size_t>(std::min_element(costs.begin() + 1, costs.end()) - costs.begin());
    // In half of the descents a step is taken even where all are uphill.
    if (costs[best] > costs[0] && (costs[0] == 0 || !climbs_)) best = 0;
    if (costs[best] >= costs[0] && random_.one_in(kRaiseOneIn)) reweigh(best);

    for (const auto [input, lane] : changes_) {
      if (lane == best) values_[input] = program_.row(machine_.inputs[input].wire).lanes[lane];
    }
    for (const auto [input, lane] : changes_) program_.row(machine_.inputs[input].wire).lanes.fill(values_[input]);
    return costs[best] == 0;
  }

  void reweigh(std::size_t lane) {
    const bool eases = random_.one_in(kEaseOneIn);
    for (std::size_t at = 0; at < demands_.size(); ++at) {
      if (program_.row(demands_[at]).lanes[lane] != 0) {
        weights_[at] = static_cast<std::int16_t>(std::min(weights_[at] + 1, 1000));
      } else if (eases && weights_[at] > 1) {
        --weights_[at];
      }
    }
  }

  // Computes all variables and checks them exactly. A conjunct that was wrongly presumed becomes a demand.
  bool confirm(Budget& budget) {
    budget.work -= 50 * static_cast<std::int64_t>(machine_.netlist.size());
    std::vector<Wire> outputs = machine_.presumed;
    for (const Machine::Variable& variable : machine_.variables) outputs.push_back(variable.wire);
    LaneProgram whole = program_for(outputs);
    load(whole);
    whole.run();
    const std::size_t before = demands_.size();
    for (const Wire fault : machine_.presumed) {
      if (whole.row(fault).lanes[0] != 0) demands_.push_back(fault);
    }
    if (demands_.size() > before) {
      weights_.resize(demands_.size(), 1);
      program_ = program_for(demands_);
      load(program_);
      return false;
    }

    const TermStore& terms = derivation_.terms;
    Model model;
    model.values.resize(terms.variables().size());
    for (const auto [number, wire] : machine_.variables) {
      const std::int16_t value = whole.row(wire).lanes[0];
      model.values[number] = terms.sort(terms.variables()[number]) == Sort::kBool ? -value : value;
    }
    if (check_model(terms, derivation_.assertions, model).validity != Validity::kValid) {
      // Some sum has saturated.
      steps_left_ = 0;
      return false;
    }
    model_.assign(model.values.begin(), model.values.end());
    return true;
  }

  const Derivation& derivation_;
  const Machine& machine_;
  Random random_;
  std::vector<Wire> demands_;
  std::vector<std::int16_t> weights_;
  LaneProgram program_;
  std::vector<std::int16_t> values_;
  std::vector<std::pair<int, int>> ranges_;
  std::vector<Change> changes_;
  bool climbs_ = false;
  std::size_t descents_ = 0;
  std::int64_t steps_left_ = 0;
  Assignment model_;
};

}  // namespace

std::optional<Derivation> find_derivation(const TermStore& terms, std::span<const TermId> assertions,
                                          const std::stop_token& stop) {
  const std::optional<Wiring> wiring = find_wiring(terms, assertions, stop);
  std::optional<Machine> machine = wiring ? build_machine(terms, *wiring, stop) : std::nullopt;
  if (!machine) return std::nullopt;
  return Derivation{terms, assertions, std::move(*machine)};
}

std::unique_ptr<Searcher> make_derive_search(const Derivation& derivation, std::uint64_t seed) {
  return std::make_unique<DeriveSearch>(derivation, seed);
}

}  // namespace localsmt::engine
