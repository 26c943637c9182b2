// Judges a model against the assertions as they were read.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "check/evaluator.h"
#include "term/model.h"
#include "term/term_store.h"

namespace localsmt::engine {

enum class Validity : std::uint8_t { kValid, kInvalid, kUnchecked };

struct CheckResult {
  Validity validity = Validity::kValid;
  // The position of the first false assertion; without one, of the first that has no truth value.
  std::size_t assertion = 0;
  // With kUnchecked: what is lacking, and the term that lacks it.
  Gap gap = Gap::kNone;
  TermId culprit{};
};

// kUnchecked where truth hangs on a value that the model does not give, such as a division by zero.
CheckResult check_model(const TermStore& terms, std::span<const TermId> assertions, const Model& model);

// As check_model, but each division by zero that is met and not given becomes 0 in `model`.
CheckResult complete_and_check(const TermStore& terms, std::span<const TermId> assertions, Model& model);

CheckResult check_assertions(Evaluator& evaluator, std::span<const TermId> assertions);

}  // namespace localsmt::engine
