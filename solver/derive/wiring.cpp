#include "derive/wiring.h"

#include <algorithm>
#include <unordered_map>

#include "formula/interrupt.h"

namespace localsmt::engine {
namespace {

// With fewer defined integers for each input, searching all variables loses little.
constexpr std::size_t kDefinedPerInput = 3;
// A longer junction is no definition, and may be a DAG that unfolds without end.
constexpr std::size_t kMaxUnfolded = 256;

std::uint64_t pair_key(TermId a, TermId b) { return std::uint64_t{index(a)} << 32U | index(b); }

class Wirer {
 public:
  Wirer(const TermStore& terms, const std::stop_token& stop) : terms_(terms), stop_(stop) {}

  std::optional<Wiring> run(std::span<const TermId> assertions) {
    const auto integers = static_cast<std::size_t>(
        std::ranges::count_if(terms_.variables(), [&](TermId var) { return terms_.sort(var) == Sort::kInt; }));
    const auto is_mostly = [&](std::size_t defined) { return defined > kDefinedPerInput * (integers - defined); };
    std::size_t equations = 0;
    for (const TermId term : IdRange<TermId>(terms_.size())) equations += is_computed_equation(term) ? 1 : 0;
    if (!is_mostly(std::min(integers, 2 * equations))) return std::nullopt;
    for (const TermId assertion : assertions) flatten(terms_, {assertion, true}, Kind::kAnd, conjuncts_);
    if (!is_mostly(std::min(integers, conjuncts_.size()))) return std::nullopt;

    wiring_.rules.resize(terms_.variables().size());
    sources_.resize(wiring_.rules.size());
    for (std::size_t at = 0; at < conjuncts_.size(); ++at) read(at);
    // An equation of two variables defines the one that has no better rule.
    std::stable_partition(proposals_.begin(), proposals_.end(),
                          [](const Proposal& proposal) { return !proposal.other; });
    for (Proposal& proposal : proposals_) adopt(proposal);
    const auto defined_integers = [&] {
      return static_cast<std::size_t>(std::ranges::count_if(
          terms_.variables(), [&](TermId var) { return terms_.sort(var) == Sort::kInt && !rule(var).cases.empty(); }));
    };
    // Mere equations are better substituted.
    if (std::ranges::all_of(wiring_.rules, [](const Rule& own) { return own.pick == Rule::Pick::kFirst; }))
      return std::nullopt;
    if (!is_mostly(defined_integers()) || !sort() || !is_mostly(defined_integers())) return std::nullopt;

    std::vector<bool> is_presumed(conjuncts_.size());
    for (const auto& own : sources_) {
      for (const std::size_t at : own) is_presumed[at] = true;
    }
    for (std::size_t at = 0; at < conjuncts_.size(); ++at)
      (is_presumed[at] ? wiring_.presumed : wiring_.demands).push_back(conjuncts_[at]);
    return std::move(wiring_);
  }

 private:
  struct Proposal {
    std::size_t conjunct;
    TermId var;
    // A second variable that the conjunct would define just as well.
    std::optional<TermId> other;
    // With the equations in place of the values.
    std::vector<Rule::Case> cases;
  };

  Rule& rule(TermId var) { return wiring_.rules[terms_.variable_number(var)]; }
  bool is_equation(SignedTerm literal) const {
    return literal.is_positive && terms_.kind(literal.term) == Kind::kEqual &&
           std::ranges::any_of(terms_.arguments(literal.term),
                               [&](TermId side) { return terms_.kind(side) == Kind::kVariable; });
  }

  bool is_computed_equation(TermId term) const {
    return is_equation({term, true}) &&
           std::ranges::any_of(terms_.arguments(term), [&](TermId side) { return !terms_.arguments(side).empty(); });
  }

  void read(std::size_t at) {
    poll(stop_);
    disjuncts_.clear();
    flatten(terms_, conjuncts_[at], Kind::kOr, disjuncts_);
    if (disjuncts_.size() > kMaxUnfolded) return;
    std::vector<Rule::Case> cases;
    for (const SignedTerm disjunct : disjuncts_) {
      if (disjunct.is_positive && terms_.kind(disjunct.term) == Kind::kLessEqual) {
        const auto sides = terms_.arguments(disjunct.term);
        comparisons_.emplace(pair_key(sides[0], sides[1]), at);
      }
      literals_.clear();
      flatten(terms_, disjunct, Kind::kAnd, literals_);
      const auto equation = std::ranges::find_if(literals_, [&](SignedTerm one) { return is_equation(one); });
      if (equation == literals_.end() || literals_.size() > kMaxUnfolded) continue;
      const TermId term = equation->term;
      literals_.erase(equation);
      cases.push_back({literals_, term});
    }
    if (cases.empty()) return;
    std::vector<TermId> common;
    for (const TermId side : terms_.arguments(cases[0].value)) {
      const auto has_side = [&](const Rule::Case& own) {
        return std::ranges::count(terms_.arguments(own.value), side) == 1;
      };
      if (terms_.kind(side) == Kind::kVariable && std::ranges::all_of(cases, has_side)) common.push_back(side);
    }
    if (common.empty()) return;
    proposals_.push_back(
        {at, common[0], common.size() > 1 ? std::optional(common[1]) : std::nullopt, std::move(cases)});
  }

  void adopt(Proposal& proposal) {
    const TermId var = proposal.other && !rule(proposal.var).cases.empty() ? *proposal.other : proposal.var;
    if (!rule(var).cases.empty()) return;
    std::vector<std::size_t> from_below;
    std::vector<std::size_t> from_above;
    for (Rule::Case& own : proposal.cases) {
      const auto sides = terms_.arguments(own.value);
      own.value = sides[sides[0] == var ? 1 : 0];
      if (const auto found = comparisons_.find(pair_key(own.value, var)); found != comparisons_.end())
        from_below.push_back(found->second);
      if (const auto found = comparisons_.find(pair_key(var, own.value)); found != comparisons_.end())
        from_above.push_back(found->second);
    }
    const std::size_t count = proposal.cases.size();
    std::vector<std::size_t>& sources = sources_[terms_.variable_number(var)];
    if (count > 1 && (from_below.size() == count || from_above.size() == count)) {
      rule(var).pick = from_below.size() == count ? Rule::Pick::kLargest : Rule::Pick::kSmallest;
      sources = from_below.size() == count ? from_below : from_above;
    } else if (count > 1 && std::ranges::any_of(proposal.cases, [](const auto& own) { return own.guards.empty(); })) {
      // A free choice is no definition.
      return;
    }
    sources.push_back(proposal.conjunct);
    rule(var).cases = std::move(proposal.cases);
  }

  template <class Visit>
  void for_each_need(TermId term, Visit visit) {
    for (const TermId argument : terms_.arguments(term)) visit(argument);
    if (terms_.kind(term) != Kind::kVariable) return;
    for (const Rule::Case& own : rule(term).cases) {
      visit(own.value);
      for (const SignedTerm guard : own.guards) visit(guard.term);
    }
  }

  // A depth-first walk. A variable on a cycle becomes an input; false if there are too many cycles.
  bool sort() {
    enum class State : std::uint8_t { kNew, kOpen, kDone };
    Table<TermId, State> states(terms_.size());
    struct Step {
      TermId term;
      bool is_exit;
    };
    std::vector<Step> steps;
    for (const SignedTerm conjunct : conjuncts_) steps.push_back({conjunct.term, false});
    for (std::size_t allowance = 64 * (terms_.size() + conjuncts_.size()); !steps.empty(); --allowance) {
      poll(stop_);
      if (allowance == 0) return false;
      const Step step = steps.back();
      steps.pop_back();
      if (step.is_exit) {
        states[step.term] = State::kDone;
        wiring_.order.push_back(step.term);
      } else if (states[step.term] == State::kNew) {
        states[step.term] = State::kOpen;
        steps.push_back({step.term, true});
        for_each_need(step.term, [&](TermId need) { steps.push_back({need, false}); });
      } else if (states[step.term] == State::kOpen) {
        for (; !steps.back().is_exit || terms_.kind(steps.back().term) != Kind::kVariable; steps.pop_back()) {
          if (steps.back().is_exit) states[steps.back().term] = State::kNew;
        }
        rule(steps.back().term) = {};
        sources_[terms_.variable_number(steps.back().term)].clear();
      }
    }
    return true;
  }

  const TermStore& terms_;
  const std::stop_token& stop_;
  Wiring wiring_;
  std::vector<SignedTerm> conjuncts_;
  std::vector<SignedTerm> disjuncts_;
  std::vector<SignedTerm> literals_;
  std::vector<Proposal> proposals_;
  // For each `a <= b` that is a disjunct of a conjunct: that conjunct.
  std::unordered_map<std::uint64_t, std::size_t> comparisons_;
  // By variable number: the conjuncts that its rule came from.
  std::vector<std::vector<std::size_t>> sources_;
};

}  // namespace

std::optional<Wiring> find_wiring(const TermStore& terms, std::span<const TermId> assertions,
                                  const std::stop_token& stop) {
  return Wirer(terms, stop).run(assertions);
}

}  // namespace localsmt::engine
