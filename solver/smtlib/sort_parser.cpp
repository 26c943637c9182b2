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
  if (lexer.current().is_word("_")) lexer.fail(refuse_name("sort", lexer.next().text));
  if (lexer.current().kind != TokenKind::kSymbol) lexer.fail_expecting("a sort");
  const SymbolId name = environment.symbols().intern(lexer.current().text);
  if (const auto parameter = std::ranges::find(parameters, name); parameter != parameters.end()) {
    return {0, {SortValue::Form::kParameter, static_cast<std::uint32_t>(parameter - parameters.begin())}};
  }
  const SortDefinition* definition = environment.find_sort(name);
  if (definition == nullptr) lexer.fail(refuse_name("sort", lexer.current().text));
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
      require_arity(lexer, definition, 0);
      value = definition.value;
    }
    if (open.empty()) return value;
    arguments.push_back(value);
  }
}

Sort parse_sort(Lexer& lexer, Environment& environment) {
  const Position position = lexer.current().position;
  const SortValue value = parse_sort_value(lexer, environment, {});
  if (value.form == SortValue::Form::kUninterpreted) {
    lexer.fail(position,
               "uninterpreted sorts are not supported: " + cite(environment.symbols().name(SymbolId{value.number})));
  }
  return value.form == SortValue::Form::kBool ? Sort::kBool : Sort::kInt;
}

}  // namespace localsmt::engine
