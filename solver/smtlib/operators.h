// The built-in names of the language: what arguments each takes, and how it is written with the store's few kinds.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "smtlib/term_builder.h"

namespace localsmt::engine {

enum class Operator : std::uint8_t {
  kNot,
  kAnd,
  kOr,
  kXor,
  kImplies,
  kEqual,
  kDistinct,
  kIte,
  kLessEqual,
  kLess,
  kGreaterEqual,
  kGreater,
  kAdd,
  kSubtract,
  kMultiply,
  // Some logics lack the operators from here on, so a script may define their names itself.
  kDiv,
  kMod,
  kAbs,
  kPower,
  kToInt,
  kIsInt,
  kDivisible,  // its index is passed as the first argument
  // Reserved words, which the parser handles.
  kLet,
  kAnnotation,
  kAs,
  kIndexed,
  kNone,
};

std::string_view operator_name(Operator operation);
std::string_view sort_name(Sort sort);

struct Misuse {
  std::optional<std::size_t> argument;  // the one to blame, if any
  std::string cause;
};

std::optional<Misuse> find_misuse(const TermBuilder& builder, Operator operation, std::span<const TermId> arguments);

// For arguments without misuse, which it may overwrite. The result's size is linear in their number.
TermId build(TermBuilder& builder, Operator operation, std::span<TermId> arguments);

}  // namespace localsmt::engine
