// The search is written once for two number types: a machine word, and Integer for formulas that outgrow it.
#pragma once

#include <cstdint>
#include <type_traits>

#include "term/integer.h"

namespace localsmt::engine {

using Word = std::int64_t;

template <class Number>
Number from_integer(const Integer& value) {
  if constexpr (std::is_same_v<Number, Word>) {
    return value.small();
  } else {
    return value;
  }
}

inline double to_double(Word value) { return static_cast<double>(value); }
inline double to_double(const Integer& value) { return value.to_double(); }

template <class Number>
Number magnitude(const Number& value) {
  return value < 0 ? -value : value;
}

// Which signs of its slack, `sum - bound`, make a literal true: one bit each for negative, zero and positive.
enum class Form : std::uint8_t { kLessEqual = 0b011, kGreater = 0b100, kEqual = 0b010, kNotEqual = 0b101 };

// 1 if the literal holds, else 0.
template <class Number>
int truth(Form form, const Number& slack) {
  return (static_cast<int>(form) >> ((slack >= 0 ? 1 : 0) + (slack > 0 ? 1 : 0))) & 1;
}

// How far the slack is from one that makes the literal true.
template <class Number>
Number gap(Form form, const Number& slack) {
  if (truth(form, slack)) return 0;
  if (form == Form::kGreater) return 1 - slack;
  return form == Form::kNotEqual ? Number(1) : magnitude(slack);
}

}  // namespace localsmt::engine
