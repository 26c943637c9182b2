#include "smtlib/operators.h"

#include <algorithm>
#include <array>

#include "smtlib/script_error.h"

namespace localsmt::engine {
namespace {

enum class Takes : std::uint8_t { kBools, kInts, kOneSort, kConditionAndOneSort };

constexpr std::size_t kAny = SIZE_MAX;

struct Signature {
  std::string_view name;
  Takes takes = Takes::kInts;
  std::size_t fewest = 0;
  std::size_t most = 0;
};

// In the order of Operator.
constexpr std::array<Signature, static_cast<std::size_t>(Operator::kNone)> kSignatures{{
    {"not", Takes::kBools, 1, 1},
    {"and", Takes::kBools, 1, kAny},
    {"or", Takes::kBools, 1, kAny},
    {"xor", Takes::kBools, 1, kAny},
    {"=>", Takes::kBools, 2, kAny},
    {"=", Takes::kOneSort, 2, kAny},
    {"distinct", Takes::kOneSort, 1, kAny},
    {"ite", Takes::kConditionAndOneSort, 3, 3},
    {"<=", Takes::kInts, 2, kAny},
    {"<", Takes::kInts, 2, kAny},
    {">=", Takes::kInts, 2, kAny},
    {">", Takes::kInts, 2, kAny},
    {"+", Takes::kInts, 1, kAny},
    {"-", Takes::kInts, 1, kAny},
    {"*", Takes::kInts, 1, kAny},
    {"div", Takes::kInts, 2, kAny},
    {"mod", Takes::kInts, 2, 2},
    {"abs", Takes::kInts, 1, 1},
    {"^", Takes::kInts, 2, 2},
    {"to_int", Takes::kInts, 1, 1},
    {"is_int", Takes::kInts, 1, 1},
    {"divisible", Takes::kInts, 2, 2},
    {"let"},
    {"!"},
    {"as"},
    {"_"},
}};

const Signature& signature(Operator operation) { return kSignatures[static_cast<std::size_t>(operation)]; }

bool is_numeral_from(const TermBuilder& builder, TermId term, const Integer& least) {
  return builder.is_numeral(term) && builder.terms().value(term) >= least;
}

TermId join(TermBuilder& builder, Kind kind, std::span<const TermId> arguments) {
  return arguments.size() == 1 ? arguments[0] : builder.apply(kind, arguments);
}

TermId negation(TermBuilder& builder, TermId term) { return builder.apply(Kind::kNot, {term}); }

TermId differ(TermBuilder& builder, TermId left, TermId right) {
  return negation(builder, builder.apply(Kind::kEqual, {left, right}));
}

TermId compare(TermBuilder& builder, Operator operation, TermId left, TermId right) {
  if (operation == Operator::kEqual) return builder.apply(Kind::kEqual, {left, right});
  if (operation == Operator::kGreaterEqual || operation == Operator::kLess) std::swap(left, right);
  const TermId at_most = builder.apply(Kind::kLessEqual, {left, right});
  return operation == Operator::kLess || operation == Operator::kGreater ? negation(builder, at_most) : at_most;
}

TermId chain(TermBuilder& builder, Operator operation, std::span<TermId> arguments) {
  for (std::size_t link = 0; link + 1 < arguments.size(); ++link) {
    arguments[link] = compare(builder, operation, arguments[link], arguments[link + 1]);
  }
  return join(builder, Kind::kAnd, arguments.first(arguments.size() - 1));
}

TermId distinct(TermBuilder& builder, std::span<const TermId> arguments) {
  if (arguments.size() == 1) return TermStore::kTrue;
  if (arguments.size() == 2) return differ(builder, arguments[0], arguments[1]);
  return builder.sort(arguments[0]) == Sort::kBool ? TermStore::kFalse : builder.apply(Kind::kDistinct, arguments);
}

TermId minus(TermBuilder& builder, std::span<const TermId> arguments) {
  if (arguments.size() > 1) return builder.apply(Kind::kSubtract, arguments);
  if (!builder.is_numeral(arguments[0])) return builder.apply(Kind::kNegate, arguments);
  return builder.terms().numeral(-builder.terms().value(arguments[0]));
}

TermId power(TermBuilder& builder, TermId base, TermId exponent_term) {
  const Integer exponent = builder.terms().value(exponent_term);
  if (exponent == 0) return builder.terms().numeral(1);
  TermId result = base;
  for (std::size_t bit = exponent.bit_length() - 1; bit-- > 0;) {
    result = builder.apply(Kind::kMultiply, {result, result});
    if (exponent.bit(bit)) result = builder.apply(Kind::kMultiply, {result, base});
  }
  return result;
}

}  // namespace

std::string_view operator_name(Operator operation) { return signature(operation).name; }

std::string_view sort_name(Sort sort) { return sort == Sort::kBool ? "Bool" : "Int"; }

std::optional<Misuse> find_misuse(const TermBuilder& builder, Operator operation, std::span<const TermId> arguments) {
  const Signature& rule = signature(operation);
  if (arguments.size() < rule.fewest || arguments.size() > rule.most) {
    const std::size_t indices = operation == Operator::kDivisible ? 1 : 0;
    return Misuse{{},
                  cite(rule.name) + " takes " + (rule.most == kAny ? "at least " : "") +
                      std::to_string(rule.fewest - indices) +
                      (rule.fewest - indices == 1 ? " argument" : " arguments") + ", not " +
                      std::to_string(arguments.size() - indices)};
  }
  Sort common = rule.takes == Takes::kBools ? Sort::kBool : Sort::kInt;
  const bool has_condition = rule.takes == Takes::kConditionAndOneSort;
  if (has_condition || rule.takes == Takes::kOneSort) common = builder.sort(arguments[has_condition ? 1 : 0]);
  for (std::size_t position = 0; position < arguments.size(); ++position) {
    const Sort needed = has_condition && position == 0 ? Sort::kBool : common;
    const Sort found = builder.sort(arguments[position]);
    if (found == needed) continue;
    return Misuse{position, cite(rule.name) + " needs a term of sort " + std::string(sort_name(needed)) +
                                " here, not " + std::string(sort_name(found))};
  }
  if (operation == Operator::kPower && !is_numeral_from(builder, arguments[1], 0)) {
    return Misuse{1, "the exponent of '^' must be a numeral, and not negative"};
  }
  if (operation == Operator::kDivisible && !is_numeral_from(builder, arguments[0], 1)) {
    return Misuse{0, "the index of 'divisible' must be positive"};
  }
  return std::nullopt;
}

TermId build(TermBuilder& builder, Operator operation, std::span<TermId> arguments) {
  TermId first = arguments[0];
  switch (operation) {
    case Operator::kNot:
      return negation(builder, first);
    case Operator::kAnd:
      return join(builder, Kind::kAnd, arguments);
    case Operator::kImplies:
      for (TermId& premise : arguments.first(arguments.size() - 1)) premise = negation(builder, premise);
      [[fallthrough]];
    case Operator::kOr:
      return join(builder, Kind::kOr, arguments);
    case Operator::kXor:
      for (const TermId next : arguments.subspan(1)) first = differ(builder, first, next);
      return first;
    case Operator::kDistinct:
      return distinct(builder, arguments);
    case Operator::kIte:
      return builder.apply(Kind::kIte, arguments);
    case Operator::kAdd:
      return join(builder, Kind::kAdd, arguments);
    case Operator::kSubtract:
      return minus(builder, arguments);
    case Operator::kMultiply:
      return join(builder, Kind::kMultiply, arguments);
    case Operator::kDiv:
      for (const TermId divisor : arguments.subspan(1)) first = builder.apply(Kind::kDiv, {first, divisor});
      return first;
    case Operator::kMod:
      return builder.apply(Kind::kMod, arguments);
    case Operator::kAbs:
      return builder.apply(Kind::kAbs, arguments);
    case Operator::kPower:
      return power(builder, first, arguments[1]);
    case Operator::kToInt:
      return first;
    case Operator::kIsInt:
      return TermStore::kTrue;
    case Operator::kDivisible:
      return builder.apply(Kind::kEqual,
                           {builder.apply(Kind::kMod, {arguments[1], first}), builder.terms().numeral(0)});
    default:
      return chain(builder, operation, arguments);
  }
}

}  // namespace localsmt::engine
