#include "encode/arithmetic.h"

#include <algorithm>

namespace localsmt::engine {
namespace {

// A polynomial this short is always copied.
constexpr std::size_t kShort = 8;
// The most summands that two sums may multiply into.
constexpr std::size_t kMaxExpansion = 256;
// A longer coefficient in a shared term or a product is kept from growing further.
constexpr std::size_t kMaxCoefficientBits = 4096;

}  // namespace

Arithmetic::Arithmetic(const TermStore& terms, std::span<const TermId> used, Formula& formula, Definitions& definitions,
                       Comparisons& comparisons, Divisions& divisions, std::vector<Edge>& roots)
    : terms_(terms),
      formula_(formula),
      definitions_(definitions),
      comparisons_(comparisons),
      divisions_(divisions),
      roots_(roots),
      uses_(terms.size()),
      slots_(terms.size()),
      stored_(1),
      copy_budget_(4 * used.size() + 1'000'000) {
  for (const TermId term : used) {
    const auto arguments = terms.arguments(term);
    const auto times = static_cast<std::uint32_t>(terms.kind(term) == Kind::kDistinct ? arguments.size() - 1 : 1);
    for (const TermId argument : arguments) uses_[argument] += times;
  }
}

const Integer* Arithmetic::constant(TermId term) const {
  if (terms_.kind(term) == Kind::kNumeral) return &terms_.value(term);
  const Slot slot = slots_[term];
  return slot != Slot{} && stored_[slot].is_constant() ? &stored_[slot].constant : nullptr;
}

bool Arithmetic::is_linear_operator(TermId term) const {
  const Kind kind = terms_.kind(term);
  if (kind != Kind::kMultiply) return kind == Kind::kAdd || kind == Kind::kSubtract || kind == Kind::kNegate;
  return std::ranges::count_if(terms_.arguments(term), [&](TermId factor) { return !constant(factor); }) <= 1;
}

void Arithmetic::visit(TermId term, Condition condition) {
  const auto arguments = terms_.arguments(term);
  if (arguments.empty()) return;
  if (is_linear_operator(term)) {
    const bool is_constant = std::ranges::all_of(arguments, [&](TermId argument) { return constant(argument); });
    const bool is_flat = arguments.size() <= 2 && std::ranges::all_of(arguments, [&](TermId argument) {
                           return terms_.kind(argument) == Kind::kVariable || constant(argument);
                         });
    if (is_constant || (uses_[term] > 1 && !is_flat)) store(term, value(term));
    return;
  }
  switch (terms_.kind(term)) {
    case Kind::kMultiply:
      return store(term, product(term));
    case Kind::kDiv:
      return store(term, division(term).quotient);
    case Kind::kMod:
      return store(term, division(term).remainder);
    case Kind::kAbs: {
      const Polynomial inner = value(arguments[0]);
      const Edge is_negative = comparisons_.compare(inner + 1, Relation::kLessEqual);
      return store(term, definitions_.choice({is_negative}, Polynomial() - inner, inner, uses_[term] > 1));
    }
    default: {
      Polynomial then = value(arguments[1]);
      return store(term, definitions_.choice(condition, std::move(then), value(arguments[2]), uses_[term] > 1));
    }
  }
}

void Arithmetic::store(TermId term, Polynomial polynomial) {
  const std::size_t copies = polynomial.summands.size() > kShort ? polynomial.summands.size() * uses_[term] : 0;
  const bool is_huge = polynomial.bit_length() > (polynomial.is_constant() ? 64 : 1) * kMaxCoefficientBits;
  if (copies > copy_budget_ || is_huge) {
    polynomial = definitions_.name(std::move(polynomial));
  } else {
    copy_budget_ -= copies;
  }
  if (uses_[term] > 1) definitions_.share(polynomial);
  slots_[term] = stored_.add(std::move(polynomial));
}

Polynomial Arithmetic::value(TermId term) {
  Polynomial result;
  open_.push_back({term, 1});
  expand(result);
  return result;
}

const Polynomial& Arithmetic::difference(TermId left, TermId right) {
  difference_.summands.clear();
  difference_.constant = 0;
  open_.push_back({right, -1});
  open_.push_back({left, 1});
  expand(difference_);
  return difference_;
}

void Arithmetic::expand(Polynomial& into) {
  while (!open_.empty()) {
    const TermId term = open_.back().term;
    Integer factor = std::move(open_.back().factor);
    open_.pop_back();
    const Kind kind = terms_.kind(term);
    const auto arguments = terms_.arguments(term);
    if (slots_[term] != Slot{}) {
      into.append(stored_[slots_[term]], factor);
    } else if (kind == Kind::kNumeral) {
      into.constant += factor * terms_.value(term);
    } else if (kind == Kind::kVariable) {
      into.summands.push_back({monomial_of(VarId{terms_.variable_number(term)}), std::move(factor)});
    } else if (kind == Kind::kMultiply) {
      std::optional<TermId> scaled;
      for (const TermId argument : arguments) {
        if (const Integer* known = constant(argument)) {
          factor *= *known;
        } else {
          scaled = argument;
        }
      }
      if (scaled) {
        open_.push_back({*scaled, std::move(factor)});
      } else {
        into.constant += factor;
      }
    } else {
      for (std::size_t at = arguments.size(); at-- > 0;) {
        const bool is_subtracted = kind == Kind::kNegate || (kind == Kind::kSubtract && at > 0);
        open_.push_back({arguments[at], is_subtracted ? -factor : factor});
      }
    }
  }
  into.normalize();
}

Polynomial Arithmetic::product(TermId term) {
  const auto arguments = terms_.arguments(term);
  Polynomial result = value(arguments[0]);
  for (const TermId argument : arguments.subspan(1)) {
    Polynomial factor = value(argument);
    while (formula_.degree(result) + formula_.degree(factor) > kMaxDegree) {
      Polynomial& higher = formula_.degree(result) > formula_.degree(factor) ? result : factor;
      higher = definitions_.name(std::move(higher));
    }
    const auto expansion = [&] { return result.summands.size() * factor.summands.size(); };
    while (std::min(result.summands.size(), factor.summands.size()) > 1 &&
           expansion() > std::min(kMaxExpansion, std::max(copy_budget_, kShort))) {
      Polynomial& longer = result.summands.size() > factor.summands.size() ? result : factor;
      longer = definitions_.name(std::move(longer));
    }
    copy_budget_ -= std::min(copy_budget_, expansion());
    result = formula_.multiply(result, factor);
    // Factors such as `x + 1` double the length without being long themselves.
    if (result.summands.size() > 4 * kMaxExpansion) result = definitions_.name(std::move(result));
  }
  return result;
}

const Division& Arithmetic::division(TermId term) {
  const std::pair operands(terms_.arguments(term)[0], terms_.arguments(term)[1]);
  const auto [entry, is_new] = divided_.try_emplace(operands);
  if (is_new) {
    Polynomial dividend = value(operands.first);
    entry->second = divisions_.divide(std::move(dividend), value(operands.second), roots_);
  }
  return entry->second;
}

}  // namespace localsmt::engine
