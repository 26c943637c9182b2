#include "smtlib/affine_folder.h"

#include <algorithm>

namespace localsmt::engine {
namespace {

// Longer sums and larger coefficients would make a long chain of definitions quadratic.
constexpr std::size_t kMaxSummands = 16;
constexpr std::size_t kMaxCoefficientBits = 1024;

void add_multiple(std::map<TermId, Integer>& sum, const std::map<TermId, Integer>& addend, const Integer& factor) {
  for (const auto& [term, coefficient] : addend) {
    if ((sum[term] += coefficient * factor) == 0) sum.erase(term);
  }
}

bool is_short(const std::map<TermId, Integer>& sum) {
  return sum.size() <= kMaxSummands &&
         std::ranges::all_of(sum, [](const auto& part) { return part.second.bit_length() <= kMaxCoefficientBits; });
}

}  // namespace

void AffineFolder::fold_newest_function() {
  if (builder_.sort(function_.body) != Sort::kInt) return;
  for (std::size_t number = function_.first_pattern; number < builder_.patterns_.size(); ++number) {
    const TermBuilder::Pattern& pattern = builder_.patterns_[number];
    const bool is_parameter = pattern.form == TermBuilder::Pattern::Form::kParameter;
    std::optional<Sum> sum =
        is_parameter ? Sum{{make_id<TermId>(TermBuilder::kPatternBit + number), 1}} : fold(pattern);
    if (!sum || !is_short(*sum)) return;
    sums_.push_back(std::move(*sum));
  }
  rewrite_body(sum_of(function_.body));
}

AffineFolder::Sum AffineFolder::sum_of(TermId term) const {
  if (TermBuilder::is_pattern(term)) return sums_[TermBuilder::pattern_number(term) - function_.first_pattern];
  return builder_.is_numeral(term) ? Sum{{kUnit, builder_.terms().value(term)}} : Sum{{term, 1}};
}

std::optional<AffineFolder::Sum> AffineFolder::fold(const TermBuilder::Pattern& pattern) const {
  if (pattern.form == TermBuilder::Pattern::Form::kCall) return fold_call(pattern);
  const std::span<const TermId> arguments = builder_.arguments(pattern);
  if (pattern.kind == Kind::kMultiply) return fold_product(arguments);
  if (pattern.kind != Kind::kAdd && pattern.kind != Kind::kSubtract && pattern.kind != Kind::kNegate) return {};
  Sum sum;
  for (std::size_t position = 0; position < arguments.size(); ++position) {
    const bool negated = pattern.kind == Kind::kNegate || (pattern.kind == Kind::kSubtract && position > 0);
    add_multiple(sum, sum_of(arguments[position]), negated ? -1 : 1);
  }
  return sum;
}

std::optional<AffineFolder::Sum> AffineFolder::fold_product(std::span<const TermId> factors) const {
  const auto is_constant = [](const Sum& sum) { return sum.size() == sum.count(kUnit); };
  Sum product{{kUnit, 1}};
  for (const TermId term : factors) {
    Sum factor = sum_of(term);
    if (!is_constant(factor)) std::swap(product, factor);
    if (!is_constant(factor) || !is_short(product)) return {};
    Sum scaled;
    add_multiple(scaled, product, factor[kUnit]);
    product = std::move(scaled);
  }
  return product;
}

// The callee's body has the shape that rewrite_body gives it: for each summand, a pattern (* coefficient term).
std::optional<AffineFolder::Sum> AffineFolder::fold_call(const TermBuilder::Pattern& call) const {
  const TermBuilder::Function& callee = builder_.functions_[call.callee];
  if (!callee.affine) return {};
  Sum sum;
  for (const TermId summand : builder_.arguments(builder_.pattern(callee.body))) {
    const std::span<const TermId> factors = builder_.arguments(builder_.pattern(summand));
    TermId term = factors[1];
    if (TermBuilder::is_pattern(term)) {
      term = builder_.arguments(call)[TermBuilder::pattern_number(term) - callee.first_pattern];
    }
    add_multiple(sum, sum_of(term), builder_.terms().value(factors[0]));
  }
  return sum;
}

void AffineFolder::rewrite_body(const Sum& sum) {
  const auto add = [&](Kind kind, const std::vector<TermId>& operands) {
    return builder_.add_pattern(TermBuilder::Pattern::Form::kApply, kind, Sort::kInt, {}, operands);
  };
  builder_.patterns_.resize(function_.first_pattern + function_.parameter_count);
  TermStore& terms = builder_.terms();
  std::vector<TermId> summands;
  for (const auto& [term, coefficient] : sum.empty() ? Sum{{kUnit, 0}} : sum) {
    summands.push_back(add(Kind::kMultiply, {terms.numeral(coefficient), term == kUnit ? terms.numeral(1) : term}));
  }
  function_.body = add(Kind::kAdd, summands);
  function_.affine = true;
}

}  // namespace localsmt::engine
