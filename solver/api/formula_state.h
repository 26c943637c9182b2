// What stands behind the public handles.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "check/evaluator.h"
#include "localsmt/localsmt.h"
#include "optimize/session.h"
#include "smtlib/environment.h"
#include "term/model.h"

namespace localsmt {

struct FormulaState {
  Term wrap(engine::TermId id) const;
  // Both throw Error for a term of another formula.
  engine::TermId unwrap(Term term) const;
  engine::TermId unwrap(Term term, engine::Type needed);
  engine::Goal goal(engine::Goal::Form form, Term term) const;
  engine::SymbolId new_name(std::string_view name);
  Term build(engine::Operator operation, std::vector<engine::TermId> operands, std::size_t indices);

  std::uint64_t serial = 0;
  engine::Environment environment;
  std::unique_ptr<engine::Session> session;
};

struct Model::State {
  const engine::Model& completed();
  engine::Integer evaluate(engine::TermId term);

  std::shared_ptr<FormulaState> formula;
  engine::Model values;
  std::optional<engine::Evaluator> evaluator;
};

}  // namespace localsmt
