#include <atomic>

#include "api/formula_state.h"
#include "smtlib/refusals.h"
#include "smtlib/script.h"

namespace localsmt {
namespace {

using engine::cite;
using engine::Declaration;
using engine::TermId;

engine::Environment read_environment(const auto& open_input) {
  try {
    return engine::read_environment(open_input());
  } catch (const engine::ScriptError& error) {
    throw Error(error.what());
  } catch (const engine::InputError& error) {
    throw Error(error.what());
  }
}

}  // namespace

std::string_view version() { return LOCALSMT_VERSION; }

Term FormulaState::wrap(TermId id) const {
  Term term;
  term.formula_ = serial;
  term.id_ = engine::index(id);
  return term;
}

TermId FormulaState::unwrap(Term term) const {
  if (term.formula_ != serial) throw Error("the term does not belong to this formula");
  return TermId{term.id_};
}

TermId FormulaState::unwrap(Term term, engine::Sort needed) const {
  const TermId id = unwrap(term);
  if (environment.terms().sort(id) != needed) throw Error("the term must have sort " + std::string(sort_name(needed)));
  return id;
}

Formula::Formula() : state_(std::make_shared<FormulaState>()) {
  static std::atomic<std::uint64_t> formulas_made = 0;
  state_->serial = ++formulas_made;
}

Formula Formula::from_file(const std::filesystem::path& path) {
  Formula formula;
  formula.state_->environment = read_environment([&] { return engine::TextInput::from_file(path); });
  return formula;
}

Formula Formula::from_text(std::string_view script) {
  Formula formula;
  formula.state_->environment = read_environment([&] { return engine::TextInput::from_string(std::string(script)); });
  return formula;
}

Term Formula::declare(std::string_view name, Sort sort) {
  engine::Environment& environment = state_->environment;
  if (name.find('|') != std::string_view::npos) throw Error("SMT-LIB allows no '|' in a name: " + cite(name));
  const engine::SymbolId symbol = environment.symbols().intern(name);
  const engine::Meaning meaning = environment.symbols()[symbol];
  if (meaning.declaration != engine::kNoDeclaration || meaning.built_in < engine::Operator::kDiv) {
    throw Error(cite(name) + " is already declared");
  }
  const TermId term =
      environment.builder().terms().variable(sort == Sort::kBool ? engine::Sort::kBool : engine::Sort::kInt);
  environment.declare({symbol, Declaration::Role::kConstant, term});
  return state_->wrap(term);
}

Term Formula::find(std::string_view name) const {
  engine::SymbolTable& symbols = state_->environment.symbols();
  const TermId term = symbols[symbols.intern(name)].constant;
  if (term == engine::kNoTerm) throw Error(cite(name) + " does not name one constant");
  return state_->wrap(term);
}

std::vector<Constant> Formula::constants() const {
  std::vector<Constant> found;
  for (const Declaration& declaration : state_->environment.declarations()) {
    if (declaration.role != Declaration::Role::kConstant) continue;
    const Term term = state_->wrap(declaration.term);
    found.push_back({std::string(state_->environment.symbols().name(declaration.name)), sort(term), term});
  }
  return found;
}

Term Formula::boolean(bool value) { return state_->wrap(value ? engine::TermStore::kTrue : engine::TermStore::kFalse); }

Term Formula::integer(std::int64_t value) { return state_->wrap(state_->environment.builder().terms().numeral(value)); }

Term Formula::decimal(std::string_view digits) {
  const bool negative = digits.starts_with('-');
  const std::string_view magnitude = digits.substr(negative ? 1 : 0);
  if (magnitude.empty() || magnitude.find_first_not_of("0123456789") != std::string_view::npos) {
    throw Error(cite(digits) + " is not an integer");
  }
  const engine::Integer value = engine::Integer::from_decimal(magnitude);
  return state_->wrap(state_->environment.builder().terms().numeral(negative ? -value : value));
}

Term Formula::apply(std::string_view function, const std::vector<Term>& arguments) {
  engine::Environment& environment = state_->environment;
  std::vector<TermId> operands;
  operands.reserve(arguments.size());
  for (const Term argument : arguments) operands.push_back(state_->unwrap(argument));
  const engine::SymbolId name = environment.symbols().intern(function);
  if (const std::vector<Declaration> defined = environment.matching(name, operands, std::nullopt);
      defined.size() == 1) {
    const std::optional<TermId> term =
        operands.empty() ? defined[0].term : environment.builder().call(defined[0].function, operands);
    if (!term) throw Error(cite(function) + " expands to too many terms");
    return state_->wrap(*term);
  }
  const engine::Meaning meaning = environment.symbols()[name];
  if (meaning.built_in >= engine::Operator::kLet) {
    throw Error(meaning.declaration == engine::kNoDeclaration ? engine::refuse_name("function", function)
                                                              : cite(function) + " does not take these arguments");
  }
  if (const auto misuse = find_misuse(environment.builder(), meaning.built_in, operands)) {
    throw Error(misuse->argument ? "argument " + std::to_string(*misuse->argument + 1) + ": " + misuse->cause
                                 : misuse->cause);
  }
  return state_->wrap(build(environment.builder(), meaning.built_in, operands));
}

Sort Formula::sort(Term term) const {
  return state_->environment.terms().sort(state_->unwrap(term)) == engine::Sort::kBool ? Sort::kBool : Sort::kInt;
}

void Formula::add_assertion(Term term) {
  state_->environment.add_assertion(state_->unwrap(term, engine::Sort::kBool), {});
}

}  // namespace localsmt
