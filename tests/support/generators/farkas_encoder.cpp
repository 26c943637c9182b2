#include "generators/farkas_encoder.h"

#include <fmt/format.h>

namespace localsmt::generators {

FarkasEncoder::FarkasEncoder(Instance& instance, const Program& program) : instance_(instance), program_(program) {
  Terms bounds;
  for (const auto& planted : program.invariants) {
    auto& templates = invariants_.emplace_back();
    for (const LinearForm& invariant : planted) {
      templates.push_back(declare_template(fmt::format("inv{}_{}", invariants_.size(), templates.size()), invariant));
      for (std::size_t variable = 0; variable < program.variables; ++variable) {
        const Term& coefficient = templates.back()[variable].front();
        bounds.insert(bounds.end(), {call("<=", {number(-1), coefficient}), call("<=", {coefficient, "1"})});
      }
    }
  }
  instance.require(all_of(bounds));
}

Term FarkasEncoder::disabled(const Transition& transition) {
  return implies(transition, symbolic({Values(transition.witness.size()), 2}), transition.disabled);
}

Term FarkasEncoder::keeps(const Transition& transition, std::size_t invariant) {
  const auto proof = transition.disabled ? std::nullopt : std::optional(transition.consecution[invariant]);
  return implies(transition, after(invariants_[transition.target][invariant], transition), proof);
}

Term FarkasEncoder::non_increasing(const Transition& transition) {
  return implies(transition, minus_ranking(after(ranking(), transition)), transition.non_increasing);
}

Term FarkasEncoder::decreasing(const Transition& transition) {
  SymbolicForm growth = minus_ranking(after(ranking(), transition));
  growth.back().emplace_back("1");
  return implies(transition, growth, transition.decreasing);
}

Term FarkasEncoder::bounded(const Transition& transition) {
  return implies(transition, minus_ranking(SymbolicForm(ranking().size())), transition.bounded);
}

Term FarkasEncoder::holds(const Assertion& assertion) {
  return implies(assertion.path, symbolic(assertion.claim), assertion.proof);
}

Term FarkasEncoder::feasible(const Transition& transition) {
  return satisfiable(transition, invariants_[transition.source.value_or(0)]);
}

Term FarkasEncoder::enterable() {
  std::vector<SymbolicForm> conditions;
  for (const SymbolicForm& invariant : invariants_.front()) conditions.push_back(after(invariant, program_.entry));
  return satisfiable(program_.entry, conditions);
}

FarkasEncoder::SymbolicForm FarkasEncoder::symbolic(const LinearForm& form) {
  SymbolicForm result;
  const auto append = [&](std::int64_t value) { result.push_back(value == 0 ? Terms() : Terms{number(value)}); };
  for (const std::int64_t coefficient : form.coefficients) append(coefficient);
  append(form.constant);
  return result;
}

FarkasEncoder::SymbolicForm FarkasEncoder::after(const SymbolicForm& form, const Transition& transition) {
  SymbolicForm result(form.size());
  result.back() = form.back();
  for (std::size_t variable = 0; variable < transition.update.size(); ++variable) {
    const SymbolicForm value = symbolic(transition.update[variable]);
    for (std::size_t column = 0; column < form.size(); ++column) {
      if (!value[column].empty()) result[column].push_back(call("*", {sum(form[variable]), sum(value[column])}));
    }
  }
  return result;
}

FarkasEncoder::SymbolicForm FarkasEncoder::declare_template(const std::string& name, const LinearForm& planted) {
  SymbolicForm form(planted.coefficients.size() + 1);
  for (std::size_t variable = 0; variable < program_.variables; ++variable) {
    form[variable] = {instance_.integer(fmt::format("{}_x{}", name, variable), planted.coefficients[variable])};
  }
  form.back() = {instance_.integer(name + "_constant", planted.constant)};
  return form;
}

const FarkasEncoder::SymbolicForm& FarkasEncoder::ranking() {
  if (ranking_.empty()) ranking_ = declare_template("rank", program_.ranking);
  return ranking_;
}

FarkasEncoder::SymbolicForm FarkasEncoder::minus_ranking(SymbolicForm form) {
  for (std::size_t column = 0; column < form.size(); ++column) {
    if (!ranking()[column].empty()) form[column].push_back(call("-", ranking()[column]));
  }
  return form;
}

Term FarkasEncoder::implies(const Transition& transition, const SymbolicForm& conclusion,
                            const std::optional<Proof>& proof) {
  const Proof planted = proof.value_or(Proof());
  const std::size_t condition = conditions_++;
  std::size_t multipliers = 0;
  Terms parts;
  SymbolicForm combination(conclusion.size());
  const auto combine = [&](const SymbolicForm& premise, const Values& factors, std::size_t index, bool is_equality) {
    const Term multiplier = instance_.integer(fmt::format("lambda{}_{}", condition, multipliers++),
                                              index < factors.size() ? factors[index] : 0);
    if (!is_equality) parts.push_back(call(">=", {multiplier, "0"}));
    for (std::size_t column = 0; column < premise.size(); ++column) {
      if (!premise[column].empty()) combination[column].push_back(call("*", {sum(premise[column]), multiplier}));
    }
  };
  for (std::size_t index = 0; index < transition.guards.size(); ++index) {
    const Guard& guard = transition.guards[index];
    combine(symbolic(guard.form), planted.of_guards, index, guard.is_equality);
  }
  if (transition.source) {
    const auto& invariants = invariants_[*transition.source];
    for (std::size_t index = 0; index < invariants.size(); ++index) {
      combine(invariants[index], planted.of_invariants, index, false);
    }
  }

  combination.back().push_back(call("-", {"1", sum(conclusion.back())}));
  parts.push_back(call(">", {sum(combination.back()), "0"}));
  for (std::size_t column = 0; column + 1 < conclusion.size(); ++column) {
    if (!conclusion[column].empty()) combination[column].push_back(call("-", {sum(conclusion[column])}));
    if (!combination[column].empty()) parts.push_back(call("=", {sum(combination[column]), "0"}));
  }
  return all_of(parts);
}

Term FarkasEncoder::satisfiable(const Transition& transition, const std::vector<SymbolicForm>& conditions) {
  const std::size_t condition = conditions_++;
  Terms state;
  for (const std::int64_t value : transition.witness) {
    state.push_back(instance_.integer(fmt::format("state{}_{}", condition, state.size()), value));
  }
  const auto value_of = [&](const SymbolicForm& form) {
    Terms summands = form.back();
    for (std::size_t column = 0; column < state.size(); ++column) {
      if (!form[column].empty()) summands.push_back(call("*", {sum(form[column]), state[column]}));
    }
    return sum(summands);
  };
  Terms parts;
  for (const SymbolicForm& form : conditions) parts.push_back(call("<=", {value_of(form), "0"}));
  for (const Guard& guard : transition.guards) {
    parts.push_back(call(guard.is_equality ? "=" : "<=", {value_of(symbolic(guard.form)), "0"}));
  }
  return all_of(parts);
}

}  // namespace localsmt::generators
