#include "api/formula_state.h"
#include "smtlib/printer.h"

namespace localsmt {

// Constants declared since the search are in none of the assertions that it saw.
const engine::Model& Model::State::completed() {
  values.values.resize(formula->environment.terms().variables().size());
  return values;
}

engine::Integer Model::State::evaluate(engine::TermId term) {
  completed();
  if (!evaluator) evaluator.emplace(engine::Evaluator::completing(formula->environment.terms(), values));
  std::optional<engine::Integer> value = evaluator->evaluate(formula->environment.builder().carrier(term));
  if (!value) throw Error("the value is too large to compute");
  return std::move(*value);
}

bool Model::boolean(Term term) const {
  return state_->evaluate(state_->formula->unwrap(term, engine::Type::kBool)) != 0;
}

std::int64_t Model::integer(Term term) const {
  const engine::Integer value = state_->evaluate(state_->formula->unwrap(term, engine::Type::kInt));
  if (!value.is_small()) throw Error("the value does not fit 64 bits; read it with decimal()");
  return value.small();
}

std::string Model::decimal(Term term) const {
  return state_->evaluate(state_->formula->unwrap(term, engine::Type::kInt)).to_string();
}

std::string Model::to_smtlib(Term term) const {
  const engine::TermId id = state_->formula->unwrap(term);
  const engine::TermBuilder& builder = state_->formula->environment.builder();
  if (!builder.constant_denominator(id)) throw Error("the value is too large to compute");
  std::string text;
  engine::append_value(text, builder, id, state_->evaluate(id));
  return text;
}

std::string Model::to_smtlib() const { return engine::format_model(state_->formula->environment, state_->completed()); }

}  // namespace localsmt
