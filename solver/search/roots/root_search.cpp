#include "search/roots/root_search.h"

#include <algorithm>

#include "search/equation.h"
#include "search/roots/residue_filter.h"

namespace localsmt::engine {
namespace {

// Up to this many points, each is solved exactly, so the last variable may be of any size.
constexpr std::int64_t kExactPoints = 3000;
constexpr std::int64_t kMaxRadius = 1 << 22;

// Whether the variable shares no product with another.
bool stands_apart(const Formula& formula, std::span<const Summand> sum, VarId var) {
  return std::ranges::all_of(sum, [&](const Summand& summand) {
    std::size_t power = 0;
    formula.for_each_factor(summand.monomial, [&](VarId factor) { power += factor == var ? 1 : 0; });
    return power == 0 || power == formula.degree(summand.monomial);
  });
}

class RootSearch final : public Searcher {
 public:
  RootSearch(const Formula& formula, Literal equation)
      : formula_(formula), equation_(equation), centre_(smallest_assignment(formula)), values_(centre_) {
    formula.for_each_variable(formula.sum(equation), [&](VarId var) {
      if (!is_apart_) solved_ = var;
      is_apart_ = is_apart_ || stands_apart(formula, formula.sum(equation), var);
    });
    for (const VarId var : formula.variables()) {
      if (var != solved_) tried_.push_back(var);
    }
    // The widest domain runs in the inner loop.
    std::ranges::stable_sort(tried_, {}, [&](VarId var) { return formula.domain(var).has_at_most(64); });
    start_box(1);
  }

  Progress run(Budget& budget) override {
    while (budget.remains()) {
      --budget.steps;
      if (search_line(budget)) return Progress::kFound;
      if (advance()) continue;
      const bool is_covered = std::ranges::none_of(tried_, [&](VarId var) {
        return formula_.domain(var).contains(centre_[var] - radius_ - 1) ||
               formula_.domain(var).contains(centre_[var] + radius_ + 1);
      });
      if (is_covered || radius_ > kMaxRadius) return Progress::kExhausted;
      start_box(radius_ + radius_ / 4 + 1);
      budget.work -= 20 * radius_;
    }
    return Progress::kPaused;
  }

  Assignment assignment() const override { return is_found_ ? values_ : Assignment(); }

 private:
  Integer edge(VarId var, std::int64_t offset) const { return formula_.domain(var).clamp(centre_[var] + offset); }

  void start_box(std::int64_t radius) {
    done_radius_ = std::exchange(radius_, radius);
    for (const VarId var : tried_) values_[var] = edge(var, -radius_);
    if (!is_apart_ || points_ < kExactPoints) return;
    Univariate own = in_terms_of(solved_);
    own.coefficients[0] = 0;
    filter_.emplace(own, edge(solved_, -2 * radius_), edge(solved_, 2 * radius_));
  }

  // The next values of the outer variables; false after the last.
  bool advance() {
    for (std::size_t at = 1; at < tried_.size(); ++at) {
      const VarId var = tried_[at];
      const bool wraps = values_[var] == edge(var, radius_);
      values_[var] = wraps ? edge(var, -radius_) : values_[var] + 1;
      if (!wraps) return true;
    }
    return false;
  }

  Univariate in_terms_of(VarId var) const {
    Univariate slack;
    engine::in_terms_of(formula_, equation_, values_, var, slack);
    return slack;
  }

  // Runs the inner variable over the values that the last box did not cover.
  bool search_line(Budget& budget) {
    if (tried_.empty()) return solve_last(budget);
    const VarId inner = tried_[0];
    const bool is_new = done_radius_ == 0 || std::any_of(tried_.begin() + 1, tried_.end(), [&](VarId var) {
                          return abs(values_[var] - centre_[var]) > done_radius_;
                        });
    if (is_new) return search_run(edge(inner, -radius_), edge(inner, radius_), budget);
    return search_run(edge(inner, -radius_), edge(inner, -done_radius_) - 1, budget) ||
           search_run(edge(inner, done_radius_) + 1, edge(inner, radius_), budget);
  }

  bool search_run(const Integer& first, const Integer& last, Budget& budget) {
    const VarId inner = tried_[0];
    offsets_.clear();
    const std::int64_t count = (last - first + 1).small();
    if (filter_) {
      values_[solved_] = 0;
      filter_->passing(in_terms_of(inner), first, count, offsets_);
      budget.work -= count + 400;
    } else {
      for (std::int64_t offset = 0; offset < count; ++offset) offsets_.push_back(offset);
    }
    return std::ranges::any_of(offsets_, [&](std::int64_t offset) {
      poll(budget.stop);
      values_[inner] = first + offset;
      return solve_last(budget);
    });
  }

  bool solve_last(Budget& budget) {
    ++points_;
    const Univariate slack = in_terms_of(solved_);
    budget.work -= static_cast<std::int64_t>(100 + 60 * slack.degree * slack.degree);
    const auto works = [&](const Integer& value) {
      if (slack.at(value) != 0) return false;
      values_[solved_] = value;
      budget.work -= 4 * static_cast<std::int64_t>(formula_.size());
      return is_found_ = satisfies(formula_, values_);
    };
    return works(centre_[solved_]) || std::ranges::any_of(sign_changes_.of(slack), works);
  }

  const Formula& formula_;
  Literal equation_;
  Assignment centre_;
  Assignment values_;
  VarId solved_{};
  bool is_apart_ = false;
  std::vector<VarId> tried_;
  std::int64_t radius_ = 0;
  std::int64_t done_radius_ = 0;
  std::int64_t points_ = 0;
  bool is_found_ = false;
  std::optional<ResidueFilter> filter_;
  std::vector<std::int64_t> offsets_;
  SignChanges sign_changes_;
};

}  // namespace

std::unique_ptr<Searcher> make_root_search(const Formula& formula) {
  const std::optional<Literal> equation = find_curved_equation(formula);
  return equation ? std::make_unique<RootSearch>(formula, *equation) : nullptr;
}

}  // namespace localsmt::engine
