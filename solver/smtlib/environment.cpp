#include "smtlib/environment.h"

#include <algorithm>

namespace localsmt::engine {

Environment::Environment() {
  for (std::uint8_t number = 0; Operator{number} != Operator::kNone; ++number) {
    const Operator operation{number};
    if (operation != Operator::kDivisible) symbols_[symbols_.intern(operator_name(operation))].built_in = operation;
  }
  declare({symbols_.intern("true"), Declaration::Role::kDefinition, TermStore::kTrue});
  declare({symbols_.intern("false"), Declaration::Role::kDefinition, TermStore::kFalse});
  define_sort(symbols_.intern("Bool"), {0, {SortValue::Form::kBool}});
  define_sort(symbols_.intern("Int"), {0, {SortValue::Form::kInt}});
  built_in_ = mark(0);
}

bool Environment::declare(Declaration declaration) {
  Meaning& meaning = symbols_[declaration.name];
  for (DeclarationId id = meaning.declaration; id != kNoDeclaration; id = declarations_[id].overloads) {
    const Declaration& other = declarations_[id];
    const bool same_sorts = result_sort(other) == result_sort(declaration) &&
                            std::ranges::equal(parameter_sorts(other), parameter_sorts(declaration));
    if (same_sorts || index(id) < built_in_.declarations) return false;
  }
  needed_terms_ = terms().size();
  declaration.overloads = meaning.declaration;
  meaning.declaration = declarations_.add(declaration);
  refresh_constant(declaration.name);
  return true;
}

Sort Environment::result_sort(const Declaration& declaration) const {
  return declaration.role == Declaration::Role::kFunction ? builder_.result_sort(declaration.function)
                                                          : builder_.sort(declaration.term);
}

std::span<const Sort> Environment::parameter_sorts(const Declaration& declaration) const {
  if (declaration.role != Declaration::Role::kFunction) return {};
  return builder_.parameter_sorts(declaration.function);
}

std::vector<Declaration> Environment::matching(SymbolId name, std::span<const TermId> arguments,
                                               std::optional<Sort> result) const {
  std::vector<Declaration> found;
  const auto fits = [&](Sort sort, TermId argument) { return builder_.sort(argument) == sort; };
  for (DeclarationId id = symbols_[name].declaration; id != kNoDeclaration; id = declarations_[id].overloads) {
    const Declaration& candidate = declarations_[id];
    if (result && result_sort(candidate) != *result) continue;
    if (std::ranges::equal(parameter_sorts(candidate), arguments, fits)) found.push_back(candidate);
  }
  return found;
}

void Environment::refresh_constant(SymbolId name) {
  Meaning& meaning = symbols_[name];
  meaning.constant = kNoTerm;
  // There are two sorts, so two constants at most: the second makes the bare name ambiguous.
  for (DeclarationId id = meaning.declaration; id != kNoDeclaration; id = declarations_[id].overloads) {
    if (declarations_[id].role == Declaration::Role::kFunction) continue;
    meaning.constant = meaning.constant == kNoTerm ? declarations_[id].term : kNoTerm;
  }
}

bool Environment::define_sort(SymbolId name, SortDefinition definition) {
  if (!sorts_.emplace(name, definition).second) return false;
  sort_names_.push_back(name);
  return true;
}

const SortDefinition* Environment::find_sort(SymbolId name) const {
  const auto entry = sorts_.find(name);
  return entry == sorts_.end() ? nullptr : &entry->second;
}

void Environment::add_assertion(TermId term, Position position) {
  needed_terms_ = terms().size();
  assertions_.push_back(term);
  assertion_positions_.push_back(position);
}

void Environment::push(std::uint64_t count) {
  if (count > 0) levels_.push_back(mark(depth() + count));
}

void Environment::pop(std::uint64_t count) {
  const std::uint64_t target = depth() - count;
  while (depth() > target) {
    restore(levels_.back());
    levels_.pop_back();
  }
  push(target - depth());
}

void Environment::reset_assertions() {
  levels_.clear();
  restore(built_in_);
}

Environment::Level Environment::mark(std::uint64_t new_depth) const {
  return {new_depth, assertions_.size(), declarations_.size(), sort_names_.size(), needed_terms_};
}

void Environment::restore(const Level& level) {
  assertions_.resize(level.assertions);
  assertion_positions_.resize(level.assertions);
  if (global_declarations_) return;
  for (; declarations_.size() > level.declarations; declarations_.pop_back()) {
    symbols_[declarations_.back().name].declaration = declarations_.back().overloads;
    refresh_constant(declarations_.back().name);
  }
  for (; sort_names_.size() > level.sorts; sort_names_.pop_back()) sorts_.erase(sort_names_.back());
  // Each search pays for the whole store, so dead terms would make a long dialogue quadratic.
  needed_terms_ = level.terms;
  if (terms().size() > 2 * needed_terms_) builder_.keep_first_terms(needed_terms_);
}

}  // namespace localsmt::engine
