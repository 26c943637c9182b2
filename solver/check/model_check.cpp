#include "check/model_check.h"

namespace localsmt::engine {

CheckResult check_model(const TermStore& terms, std::span<const TermId> assertions, const Model& model) {
  Evaluator evaluator(terms, model);
  return check_assertions(evaluator, assertions);
}

CheckResult complete_and_check(const TermStore& terms, std::span<const TermId> assertions, Model& model) {
  Evaluator evaluator = Evaluator::completing(terms, model);
  return check_assertions(evaluator, assertions);
}

CheckResult check_assertions(Evaluator& evaluator, std::span<const TermId> assertions) {
  CheckResult result;
  for (std::size_t position = 0; position < assertions.size(); ++position) {
    const TermId assertion = assertions[position];
    const std::optional<Integer> value = evaluator.evaluate(assertion);
    if (value && *value == 0) return {Validity::kInvalid, position};
    if (!value && result.validity == Validity::kValid) {
      result = {Validity::kUnchecked, position, evaluator.gap(assertion), evaluator.culprit(assertion)};
    }
  }
  return result;
}

}  // namespace localsmt::engine
