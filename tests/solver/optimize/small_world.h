// Seeded terms of every kind over so few values that all models can be listed.
#pragma once

#include <vector>

#include "check/model_check.h"
#include "formula/random.h"

namespace localsmt::engine {

class SmallWorld {
 public:
  static constexpr int kIntegers = 3;
  static constexpr int kBooleans = 2;
  static constexpr int kLargest = 2;

  explicit SmallWorld(std::uint64_t seed) : random(seed) {
    for (int number = 0; number < kIntegers; ++number) {
      const TermId variable = terms.variable(Sort::kInt);
      ranges.push_back(terms.apply(Kind::kLessEqual, {terms.numeral(-kLargest), variable}));
      ranges.push_back(terms.apply(Kind::kLessEqual, {variable, terms.numeral(kLargest)}));
    }
    for (int number = 0; number < kBooleans; ++number) terms.variable(Sort::kBool);
  }

  TermId integer(int depth) {
    if (depth == 0) return random.one_in(3) ? terms.numeral(small()) : terms.variables()[random.below(kIntegers)];
    const TermId left = integer(depth - 1);
    const TermId right = integer(static_cast<int>(random.below(depth)));
    const Kind kind = random.pick(std::vector{Kind::kAdd, Kind::kAdd, Kind::kSubtract, Kind::kMultiply, Kind::kIte,
                                              Kind::kNegate, Kind::kAbs, Kind::kDiv, Kind::kMod});
    if (kind == Kind::kIte) return terms.apply(kind, {boolean(depth - 1), left, right});
    if (kind == Kind::kNegate || kind == Kind::kAbs) return terms.apply(kind, {left});
    if (kind != Kind::kDiv && kind != Kind::kMod) return terms.apply(kind, {left, right});
    // Never zero, so that the variables alone make a model.
    return terms.apply(kind, {left, terms.apply(Kind::kAdd, {right, right, terms.numeral(3)})});
  }

  TermId boolean(int depth) {
    if (depth == 0) return terms.variables()[kIntegers + random.below(kBooleans)];
    const Kind kind = random.pick(std::vector{Kind::kLessEqual, Kind::kLessEqual, Kind::kEqual, Kind::kDistinct,
                                              Kind::kNot, Kind::kAnd, Kind::kOr, Kind::kOr});
    if (kind == Kind::kNot) return terms.apply(kind, {boolean(depth - 1)});
    if (kind == Kind::kAnd || kind == Kind::kOr) return terms.apply(kind, {boolean(depth - 1), boolean(depth - 1)});
    if (kind == Kind::kDistinct) return terms.apply(kind, {integer(depth - 1), integer(0), integer(0)});
    return terms.apply(kind, {integer(depth - 1), integer(depth - 1)});
  }

  int small() { return static_cast<int>(random.below(2 * kLargest + 1)) - kLargest; }

  std::vector<Model> models_of(std::span<const TermId> assertions) const {
    std::vector<Model> models(1);
    for (int number = 0; number < kIntegers + kBooleans; ++number) {
      std::vector<Model> longer;
      for (const Model& model : models) {
        for (int value = number < kIntegers ? -kLargest : 0; value <= (number < kIntegers ? kLargest : 1); ++value) {
          longer.emplace_back(model).values.emplace_back(value);
        }
      }
      models = std::move(longer);
    }
    std::erase_if(models, [&](const Model& model) { return !holds(assertions, model); });
    return models;
  }

  bool holds(std::span<const TermId> assertions, const Model& model) const {
    return check_model(terms, assertions, model).validity == Validity::kValid;
  }

  Random random;
  TermStore terms;
  std::vector<TermId> ranges;
};

}  // namespace localsmt::engine
