#include "smtlib/reals.h"

#include <algorithm>
#include <array>
#include <vector>

namespace localsmt::engine {
namespace {

TermId times(TermBuilder& builder, TermId left, TermId right) {
  const TermId one = builder.terms().numeral(1);
  if (left == one || right == one) return left == one ? right : left;
  if (!builder.is_numeral(left) || !builder.is_numeral(right)) return builder.apply(Kind::kMultiply, {left, right});
  return builder.terms().numeral(builder.terms().value(left) * builder.terms().value(right));
}

// Replaces each term by its numerator over one denominator, and returns that.
TermId clear_denominators(TermBuilder& builder, std::span<TermId> terms) {
  Integer multiple = 1;
  // In the body of a function, the denominators of the parameters are not yet known.
  std::vector<TermId> unknown;
  for (const TermId term : terms) {
    const TermId denominator = builder.unbox(term).denominator;
    if (builder.is_numeral(denominator)) {
      const Integer& value = builder.terms().value(denominator);
      multiple *= value / gcd(multiple, value);
    } else if (std::ranges::find(unknown, denominator) == unknown.end()) {
      unknown.push_back(denominator);
    }
  }
  const auto common_over = [&](TermId denominator) {
    const Integer part = builder.is_numeral(denominator) ? multiple / builder.terms().value(denominator) : multiple;
    TermId factor = builder.terms().numeral(part);
    for (const TermId other : unknown) factor = other == denominator ? factor : times(builder, factor, other);
    return factor;
  };
  for (TermId& term : terms) {
    const Box box = builder.unbox(term);
    term = times(builder, common_over(box.denominator), box.carrier);
  }
  return common_over(builder.terms().numeral(1));
}

TermId product(TermBuilder& builder, std::span<TermId> factors) {
  TermId denominator = builder.terms().numeral(1);
  for (TermId& factor : factors) {
    const Box box = builder.unbox(factor);
    denominator = times(builder, denominator, box.denominator);
    factor = box.carrier;
  }
  return builder.fraction(build(builder, Operator::kMultiply, factors), denominator);
}

TermId reciprocal(TermBuilder& builder, TermId constant) {
  const Rational value = constant_rational(builder, constant).value_or(Rational{1, 1});
  return builder.fraction(builder.terms().numeral(value.denominator * value.numerator.sign()),
                          builder.terms().numeral(abs(value.numerator)));
}

TermId raise(TermBuilder& builder, TermId base, const Integer& exponent) {
  const Box box = builder.unbox(exponent < 0 ? reciprocal(builder, base) : base);
  const auto raised = [&](TermId part) {
    std::array arguments{part, builder.terms().numeral(abs(exponent))};
    return build(builder, Operator::kPower, arguments);
  };
  const TermId numerator = raised(box.carrier);
  return builder.fraction(numerator, raised(box.denominator));
}

}  // namespace

std::optional<Rational> constant_rational(const TermBuilder& builder, TermId term) {
  std::optional<Integer> numerator = builder.constant_value(builder.carrier(term));
  std::optional<Integer> denominator = builder.constant_denominator(term);
  if (!numerator || !denominator) return std::nullopt;
  return Rational{std::move(*numerator), std::move(*denominator)};
}

TermId build_over_reals(TermBuilder& builder, Operator operation, std::span<TermId> arguments) {
  const Box first = builder.unbox(arguments[0]);
  const bool whole = first.denominator == builder.terms().numeral(1);
  switch (operation) {
    case Operator::kToReal:
      return builder.convert(arguments[0], Type::kReal);
    case Operator::kToInt:
      return whole ? first.carrier : builder.apply(Kind::kDiv, {first.carrier, first.denominator});
    case Operator::kIsInt: {
      std::array parts{first.denominator, first.carrier};
      return whole ? TermStore::kTrue : build(builder, Operator::kDivisible, parts);
    }
    case Operator::kDivide:
      for (TermId& divisor : arguments.subspan(1)) divisor = reciprocal(builder, divisor);
      [[fallthrough]];
    case Operator::kMultiply:
      return product(builder, arguments);
    case Operator::kPower:
      return raise(builder, arguments[0], builder.constant_value(builder.carrier(arguments[1])).value_or(0));
    default: {
      const TermId denominator = clear_denominators(builder, arguments.subspan(operation == Operator::kIte ? 1 : 0));
      const TermId result = build(builder, operation, arguments);
      return builder.type(result) == Type::kBool ? result : builder.fraction(result, denominator);
    }
  }
}

}  // namespace localsmt::engine
