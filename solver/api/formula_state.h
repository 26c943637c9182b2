// What stands behind the public handles.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "check/evaluator.h"
#include "localsmt/localsmt.h"
#include "smtlib/environment.h"
#include "term/model.h"

namespace localsmt {

struct FormulaState {
  Term wrap(engine::TermId id) const;
  // Both throw Error for a term of another formula.
  engine::TermId unwrap(Term term) const;
  engine::TermId unwrap(Term term, engine::Sort needed) const;

  std::uint64_t serial = 0;
  engine::Environment environment;
};

struct Model::State {
  const engine::Model& completed();
  engine::Integer evaluate(Term term, engine::Sort sort);

  std::shared_ptr<FormulaState> formula;
  engine::Model values;
  std::optional<engine::Evaluator> evaluator;
};

}  // namespace localsmt
