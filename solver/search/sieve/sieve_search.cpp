#include "search/sieve/sieve_search.h"

#include <algorithm>

#include "search/equation.h"
#include "search/sieve/modular_roots.h"

namespace localsmt::engine {
namespace {

// Each rules out about half of the pairs (d, z).
constexpr std::array<std::int64_t, 12> kFilterModuli = {27, 16, 25, 7, 11, 13, 17, 19, 23, 29, 31, 37};
constexpr std::int64_t kFirstReach = 1000;
constexpr std::int64_t kMaxReach = std::int64_t{1} << 50;
constexpr std::int64_t kTriesPerStep = 500;

// The equation with y = sign * (d - x).
struct SplitEquation {
  VarId x;
  VarId y;
  VarId z;
  std::int64_t sign;
  // f, by the powers of x and then of d.
  std::vector<Univariate> f;
  Univariate g;
};

std::optional<SplitEquation> split_equation(const Formula& formula, Literal equation, SplitEquation split) {
  split.g.coefficients[0] = -formula.atom(equation).bound;
  for (const Summand& summand : formula.sum(equation)) {
    Table<VarId, std::size_t> powers(3);
    formula.for_each_factor(summand.monomial, [&](VarId var) { ++powers[var]; });
    const std::size_t degree = formula.degree(summand.monomial);
    if (powers[split.z] == degree) {
      split.g.coefficients[degree] = summand.coefficient;
      split.g.degree = std::max(split.g.degree, degree);
      continue;
    }
    if (powers[split.z] != 0) return std::nullopt;
    split.f.resize(std::max(split.f.size(), degree + 1));
    const auto of_y = static_cast<std::int64_t>(powers[split.y]);
    Integer term = of_y % 2 == 1 ? summand.coefficient * split.sign : summand.coefficient;
    // The binomial theorem.
    for (std::int64_t taken = 0; taken <= of_y; ++taken) {
      Univariate& row = split.f[powers[split.x] + taken];
      row.coefficients[of_y - taken] += term;
      row.degree = std::max<std::size_t>(row.degree, of_y - taken);
      term = term * (taken - of_y) / (taken + 1);
    }
  }
  const bool is_factor = std::ranges::all_of(split.f, [](const Univariate& row) { return row.coefficients[0] == 0; });
  return is_factor && !split.f.empty() && split.g.degree > 0 ? std::optional(std::move(split)) : std::nullopt;
}

std::int64_t residue(std::int64_t value, std::int64_t modulus) {
  const std::int64_t rest = value % modulus;
  return rest < 0 ? rest + modulus : rest;
}

// For each residue of d, a bit for each residue of z with which some x solves the equation.
std::vector<std::uint64_t> make_filter(const SplitEquation& split, std::int64_t modulus) {
  const auto at = [&](const Univariate& p, std::int64_t x) { return euclidean_mod(p.at(x), modulus).small(); };
  std::vector<std::uint64_t> needing(modulus);
  for (std::int64_t z = 0; z < modulus; ++z) needing[residue(-at(split.g, z), modulus)] |= std::uint64_t{1} << z;
  std::vector<std::uint64_t> filter(modulus);
  Univariate in_x{{}, split.f.size() - 1};
  for (std::int64_t d = 0; d < modulus; ++d) {
    for (std::size_t power = 0; power <= in_x.degree; ++power) in_x.coefficients[power] = at(split.f[power], d);
    for (std::int64_t x = 0; x < modulus; ++x) filter[d] |= needing[at(in_x, x)];
  }
  return filter;
}

class SieveSearch final : public Searcher {
 public:
  SieveSearch(const Formula& formula, SplitEquation split)
      : formula_(formula), split_(std::move(split)), modular_(split_.g), values_(3) {
    for (const std::int64_t modulus : kFilterModuli) filters_.push_back(make_filter(split_, modulus));
  }

  Progress run(Budget& budget) override {
    while (budget.remains()) {
      --budget.steps;
      for (std::int64_t tries = 0; tries < kTriesPerStep; ++tries, z_ += d_) {
        if (z_ > reach_ && !next_class(budget)) return Progress::kExhausted;
        const unsigned signs = passing_signs(std::make_index_sequence<kFilterModuli.size()>());
        if (((signs & 1U) != 0 && solve(d_, budget)) || ((signs & 2U) != 0 && solve(-d_, budget)))
          return Progress::kFound;
      }
      budget.work -= 3 * kTriesPerStep + modular_.take_work();
    }
    return Progress::kPaused;
  }

  Assignment assignment() const override { return is_found_ ? values_ : Assignment(); }

 private:
  // One bit for d and one for -d. Unrolled, since a constant modulus needs no division.
  template <std::size_t... kAt>
  unsigned passing_signs(std::index_sequence<kAt...> /*filters*/) const {
    unsigned signs = 3;
    const auto keeps = [&](std::size_t at, std::int64_t z) {
      signs &= static_cast<unsigned>(((masks_[at][0] >> z) & 1U) | (((masks_[at][1] >> z) & 1U) << 1U));
      return at % 4 != 3 || signs != 0;
    };
    return (keeps(kAt, residue(z_, kFilterModuli[kAt])) && ...) ? signs : 0;
  }

  // Goes to the next root of g modulo d, else to the next d, else to a greater reach.
  bool next_class(Budget& budget) {
    while (root_ == modular_.of(static_cast<std::uint32_t>(d_)).size()) {
      root_ = 0;
      if (++d_ <= std::min<std::int64_t>(reach_ / 4, ModularRoots::kMaxModulus)) continue;
      d_ = 1;
      reach_ *= 4;
      if (reach_ > kMaxReach) return false;
    }
    for (std::size_t at = 0; root_ == 0 && at < filters_.size(); ++at)
      masks_[at] = {filters_[at][d_ % kFilterModuli[at]], filters_[at][residue(-d_, kFilterModuli[at])]};
    z_ = (modular_.of(static_cast<std::uint32_t>(d_))[root_++] + reach_) % d_ - reach_;
    budget.work -= 20;
    return true;
  }

  bool solve(std::int64_t d, Budget& budget) {
    in_x_.degree = split_.f.size() - 1;
    for (std::size_t power = 0; power <= in_x_.degree; ++power) in_x_.coefficients[power] = split_.f[power].at(d);
    in_x_.coefficients[0] += split_.g.at(z_);
    budget.work -= static_cast<std::int64_t>(30 * in_x_.degree * in_x_.degree);
    std::vector<Integer> solutions;
    roots_.append(in_x_, solutions);
    return std::ranges::any_of(solutions, [&](const Integer& x) {
      values_[split_.x] = x;
      values_[split_.y] = split_.sign * (d - x);
      values_[split_.z] = z_;
      budget.work -= 4 * static_cast<std::int64_t>(formula_.size());
      return is_found_ = satisfies(formula_, values_);
    });
  }

  const Formula& formula_;
  SplitEquation split_;
  ModularRoots modular_;
  std::vector<std::vector<std::uint64_t>> filters_;
  // The filters' rows for d and -d.
  std::array<std::array<std::uint64_t, 2>, kFilterModuli.size()> masks_{};
  std::int64_t reach_ = kFirstReach;
  std::int64_t d_ = 1;
  std::size_t root_ = 0;
  std::int64_t z_ = kFirstReach + 1;
  Univariate in_x_;
  IntegerRoots roots_;
  Assignment values_;
  bool is_found_ = false;
};

std::optional<SplitEquation> find_split(const Formula& formula) {
  const std::optional<Literal> equation = formula.variable_count() == 3 ? find_curved_equation(formula) : std::nullopt;
  for (std::uint32_t z = 0; equation && z < 3; ++z) {
    for (const std::int64_t sign : {1, -1}) {
      if (auto split =
              split_equation(formula, *equation, {VarId{(z + 1) % 3}, VarId{(z + 2) % 3}, VarId{z}, sign, {}, {}}))
        return split;
    }
  }
  return std::nullopt;
}

}  // namespace

bool can_sieve(const Formula& formula) { return find_split(formula).has_value(); }

std::unique_ptr<Searcher> make_sieve_search(const Formula& formula) {
  std::optional<SplitEquation> split = find_split(formula);
  return split ? std::make_unique<SieveSearch>(formula, std::move(*split)) : nullptr;
}

}  // namespace localsmt::engine
