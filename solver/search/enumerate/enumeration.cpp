#include "search/enumerate/enumeration.h"

#include <algorithm>

#include "formula/range.h"
#include "search/enumerate/curve.h"
#include "search/enumerate/plan.h"
#include "search/equation.h"

namespace localsmt::engine {
namespace {

// So that a step costs about what it does in the other strategies.
constexpr std::uint64_t kTurnsPerStep = 64;
constexpr std::int64_t kFirstEffort = 20'000;
// Guessing cannot pause, so it must not hold up the other strategies for long.
constexpr std::int64_t kMaxEffort = std::int64_t{1} << 31;
constexpr std::int64_t kMaxRadius = std::int64_t{1} << 40;

class Enumeration final : public Searcher {
 public:
  Enumeration(const Formula& formula, std::vector<Stage> stages)
      : formula_(formula),
        stages_(std::move(stages)),
        centre_(smallest_assignment(formula)),
        values_(centre_),
        choices_(stages_.size()) {
    if (stages_.size() > 1 && !stages_[0].equation && stages_[1].equation)
      curve_.emplace(formula, *stages_[1].equation, stages_[0].var);
  }

  Progress run(Budget& budget) override {
    while (depth_ < stages_.size()) {
      if (!budget.remains()) return Progress::kPaused;
      if (turns_++ % kTurnsPerStep == 0) --budget.steps;
      const std::int64_t before = budget.work;
      if (take_next(choices_[depth_], values_[stages_[depth_].var])) {
        if (passes(stages_[depth_], budget) && ++depth_ < stages_.size()) open(budget);
      } else if (depth_ > 0) {
        --depth_;
      } else if (!start_round(budget)) {
        return Progress::kExhausted;
      }
      work_ += before - budget.work;
    }
    return Progress::kFound;
  }

  Assignment assignment() const override { return depth_ == stages_.size() ? values_ : Assignment(); }

 private:
  // The values that a stage has yet to try: those listed, and then a run.
  struct Choices {
    std::vector<Integer> listed;
    Integer next = 1;
    Integer last = 0;
  };

  static bool take_next(Choices& choices, Integer& value) {
    if (!choices.listed.empty()) {
      value = std::move(choices.listed.back());
      choices.listed.pop_back();
      return true;
    }
    if (choices.next > choices.last) return false;
    value = std::exchange(choices.next, choices.next + 1);
    return true;
  }

  // Each round goes through a larger box than the last.
  bool start_round(Budget& budget) {
    if (!is_cut_ || radius_ > kMaxRadius) return false;
    is_cut_ = false;
    radius_ += 1 + radius_ / 2;
    open(budget);
    if (!curve_ || work_ < effort_ / 2 || effort_ > kMaxEffort) return true;
    choices_[0].listed = curve_->guess(effort_, budget);
    std::ranges::sort(choices_[0].listed, std::greater(), [](const Integer& value) { return value.bit_length(); });
    effort_ *= 4;
    return true;
  }

  void open(Budget& budget) {
    const Stage& stage = stages_[depth_];
    Choices& choices = choices_[depth_];
    if (stage.equation) {
      in_terms_of(formula_, *stage.equation, values_, stage.var, slack_);
      const auto words = static_cast<std::int64_t>(slack_.coefficients[0].bit_length() / 64);
      budget.work -=
          (1 + words) * (words > 0 ? 8 : 1) * static_cast<std::int64_t>(slack_.degree > 2 ? 200 * slack_.degree : 50);
      if (roots_.append(slack_, choices.listed)) return;
    }
    const Interval& domain = formula_.domain(stage.var);
    choices.next = domain.clamp(centre_[stage.var] - radius_);
    choices.last = domain.clamp(centre_[stage.var] + radius_);
    is_cut_ |= choices.next != domain.lower || choices.last != domain.upper;
  }

  bool passes(const Stage& stage, Budget& budget) const {
    budget.work -= 10;
    return formula_.domain(stage.var).contains(values_[stage.var]) &&
           std::ranges::all_of(stage.clauses, [&](ClauseId clause) {
             return std::ranges::any_of(formula_.clauses()[clause], [&](Literal literal) {
               budget.work -= 6 * static_cast<std::int64_t>(formula_.sum(literal).size());
               return holds(formula_, values_, literal);
             });
           });
  }

  const Formula& formula_;
  std::vector<Stage> stages_;
  Assignment centre_;
  Assignment values_;
  std::vector<Choices> choices_;
  std::size_t depth_ = 0;
  std::int64_t radius_ = 0;
  // Whether this round's box has left out a value.
  bool is_cut_ = true;
  std::optional<Curve> curve_;
  std::int64_t effort_ = kFirstEffort;
  std::int64_t work_ = 0;
  std::uint64_t turns_ = 0;
  Univariate slack_;
  IntegerRoots roots_;
};

}  // namespace

std::unique_ptr<Searcher> make_enumeration(const Formula& formula) {
  if (!find_curved_equation(formula)) return nullptr;
  return std::make_unique<Enumeration>(formula, plan_stages(formula));
}

}  // namespace localsmt::engine
