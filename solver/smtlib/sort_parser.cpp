#include "smtlib/sort_parser.h"

#include <algorithm>
#include <vector>

#include "smtlib/refusals.h"

namespace localsmt::engine {
namespace {

struct OpenSort {
  SortDefinition definition;
  std::size_t first_argument;
};

SortDefinition look_up(Lexer& lexer, Environment& environment, std::span<const SymbolId> parameters) {
  if (lexer.current().is_word("_")) {
    const Token& indexed = lexer.next();
    lexer.refuse(indexed.position, refuse_name("sort", indexed.text));
  }
  if (lexer.current().kind != TokenKind::kSymbol) lexer.fail_expecting("a sort");
  const SymbolId name = environment.symbols().intern(lexer.current().text);
  if (const auto parameter = std::ranges::find(parameters, name); parameter != parameters.end()) {
    return {0, {SortValue::Form::kParameter, static_cast<std::uint32_t>(parameter - parameters.begin()), ""}};
  }
  const SortDefinition* definition = environment.find_sort(name);
  // Logics without reals leave that name free.
  if (definition == nullptr && lexer.current().text == "Real") return {0, SortValue::of(Type::kReal)};
  if (definition == nullptr) fail_on_name(lexer, lexer.current().position, "sort", lexer.current().text);
  return *definition;
}

void require_arity(const Lexer& lexer, const SortDefinition& definition, std::size_t given) {
  if (given == definition.arity) return;
  lexer.fail("this sort takes " + std::to_string(definition.arity) + " argument(s), not " + std::to_string(given));
}

}  // namespace

SortValue parse_sort_value(Lexer& lexer, Environment& environment, std::span<const SymbolId> parameters) {
  std::vector<OpenSort> open;
  std::vector<SortValue> arguments;
  for (;; lexer.next()) {
    if (lexer.current().kind == TokenKind::kOpen) {
      lexer.next();
      open.push_back({look_up(lexer, environment, parameters), arguments.size()});
      if (open.back().definition.arity == 0) lexer.fail(cite(lexer.current().text) + " takes no arguments");
      continue;
    }
    SortValue value{};
    if (lexer.current().kind == TokenKind::kClose && !open.empty()) {
      const auto [definition, first] = open.back();
      open.pop_back();
      require_arity(lexer, definition, arguments.size() - first);
      value = definition.value;
      if (value.form == SortValue::Form::kParameter) value = arguments[first + value.number];
      arguments.resize(first);
    } else {
      const SortDefinition definition = look_up(lexer, environment, parameters);
      if (definition.value.form != SortValue::Form::kForeign) require_arity(lexer, definition, 0);
      value = definition.value;
    }
    if (open.empty()) return value;
    arguments.push_back(value);
  }
}

Type parse_sort(Lexer& lexer, Environment& environment) {
  if (lexer.current().is_word("Int")) return Type::kInt;
  if (lexer.current().is_word("Bool")) return Type::kBool;
  const Position position = lexer.current().position;
  const SortValue value = parse_sort_value(lexer, environment, {});
  if (value.form == SortValue::Form::kForeign) lexer.refuse(position, value.refusal);
  return Type{value.number};
}

}  // namespace localsmt::engine
