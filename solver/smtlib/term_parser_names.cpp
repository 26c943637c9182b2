// The parts of TermParser that give names a meaning, or choose among their meanings.
#include "smtlib/refusals.h"
#include "smtlib/sort_parser.h"
#include "smtlib/term_parser.h"

namespace localsmt::engine {
namespace {

bool is_negative_numeral(std::string_view text) {
  return text.size() > 1 && text[0] == '-' && text.find_first_not_of("0123456789", 1) == std::string_view::npos;
}

std::string list_sorts(std::span<const Sort> sorts) {
  std::string text = "(";
  for (const Sort sort : sorts) text.append(text.size() == 1 ? "" : " ").append(sort_name(sort));
  return text + ")";
}

std::string ambiguity(std::string_view name) {
  return cite(name) + " is declared with both sorts; choose one with (as NAME SORT)";
}

}  // namespace

SymbolId TermParser::parse_new_name() {
  const Token& token = lexer_.expect(TokenKind::kSymbol, "a name");
  const SymbolId name = environment_.symbols().intern(token.text);
  const Operator built_in = environment_.symbols()[name].built_in;
  if (built_in < Operator::kDiv) lexer_.fail(cite(token.text) + " is built in, and cannot be declared");
  if (built_in >= Operator::kLet && built_in != Operator::kNone && !token.quoted) {
    lexer_.fail(cite(token.text) + " is a reserved word; as a name it goes between bars");
  }
  return name;
}

void TermParser::declare(const Declaration& declaration, Position position) {
  if (environment_.declare(declaration)) return;
  lexer_.fail(position, cite(environment_.symbols().name(declaration.name)) + " is already declared");
}

Declaration TermParser::parse_definition(SymbolId name) {
  std::vector<Sort> sorts;
  lexer_.expect(TokenKind::kOpen, "a list of parameters");
  while (lexer_.next().kind != TokenKind::kClose) {
    if (lexer_.current().kind != TokenKind::kOpen) lexer_.fail_expecting("a parameter such as (x Int)");
    bindings_.push_back({environment_.symbols().intern(lexer_.expect(TokenKind::kSymbol, "a name").text), kNoTerm});
    lexer_.next();
    sorts.push_back(parse_sort(lexer_, environment_));
    lexer_.expect(TokenKind::kClose, "')'");
  }
  if (sorts.empty()) return {name, Declaration::Role::kDefinition, parse_sorted_body()};
  const std::vector<TermId> parameters = environment_.builder().begin_function(sorts);
  for (std::size_t position = 0; position < sorts.size(); ++position) bindings_[position].term = parameters[position];
  bind(0);
  const TermId body = parse_sorted_body();
  unbind(0);
  return {name, Declaration::Role::kFunction, kNoTerm, environment_.builder().end_function(body)};
}

TermId TermParser::parse_sorted_body() {
  lexer_.next();
  const Sort sort = parse_sort(lexer_, environment_);
  lexer_.next();
  return parse(sort, "the body");
}

// The rest of (as NAME SORT).
std::pair<SymbolId, Sort> TermParser::parse_qualified_name() {
  const SymbolId name = environment_.symbols().intern(lexer_.expect(TokenKind::kSymbol, "a name").text);
  lexer_.next();
  const Sort sort = parse_sort(lexer_, environment_);
  lexer_.expect(TokenKind::kClose, "')'");
  return {name, sort};
}

TermId TermParser::constant(SymbolId name, std::optional<Sort> stated_sort, Position position) {
  const Meaning meaning = environment_.symbols()[name];
  const std::string_view text = environment_.symbols().name(name);
  if (const TermId only = meaning.local != kNoTerm ? meaning.local : meaning.constant; only != kNoTerm) {
    if (stated_sort) require_sort(only, *stated_sort, position, cite(text).c_str());
    return only;
  }
  const std::vector<Declaration> found = environment_.matching(name, {}, stated_sort);
  if (found.size() == 1) return found[0].term;
  if (!found.empty()) lexer_.fail(position, ambiguity(text));
  // Z3 reads -5 as a number, and Yices prints it.
  if (is_negative_numeral(text) && !stated_sort && !lexer_.current().quoted) {
    return environment_.builder().terms().numeral(-Integer::from_decimal(text.substr(1)));
  }
  const bool is_function = meaning.declaration != kNoDeclaration || meaning.built_in < Operator::kDiv;
  lexer_.fail(position, is_function ? cite(text) + " needs arguments" : refuse_name("symbol", text));
}

TermId TermParser::call_function(const Frame& frame, std::span<const TermId> arguments) {
  const std::vector<Declaration> found = environment_.matching(frame.name, arguments, frame.stated_sort);
  const std::string_view name = environment_.symbols().name(frame.name);
  if (found.size() > 1) lexer_.fail(frame.position, ambiguity(name));
  if (!found.empty() && !arguments.empty()) {
    if (const std::optional<TermId> term = environment_.builder().call(found[0].function, arguments)) return *term;
    lexer_.fail(frame.position, "this call of " + cite(name) + " expands past the limit of " +
                                    std::to_string(TermBuilder::kMaxExpansion) + " terms and calls");
  }
  if (frame.built_in != Operator::kNone) return kNoTerm;
  const Declaration& newest = environment_.declarations()[environment_.symbols()[frame.name].declaration];
  if (newest.role != Declaration::Role::kFunction) lexer_.fail(frame.position, cite(name) + " is not a function");
  std::vector<Sort> given;
  for (const TermId argument : arguments) given.push_back(environment_.builder().sort(argument));
  lexer_.fail(frame.position, cite(name) + " takes " + list_sorts(environment_.parameter_sorts(newest)) +
                                  " and gives " + std::string(sort_name(environment_.result_sort(newest))) +
                                  "; here it is applied to " + list_sorts(given));
}

void TermParser::read_attributes(TermId term) {
  const std::size_t depth = lexer_.depth();
  lexer_.next();
  while (lexer_.current().kind != TokenKind::kClose) {
    if (lexer_.current().kind != TokenKind::kKeyword) lexer_.fail_expecting("an attribute such as :named");
    if (lexer_.current().text == ":named") {
      const SymbolId label = parse_new_name();
      if (TermBuilder::is_pattern(term)) lexer_.fail("a term that depends on a parameter cannot be named");
      declare({label, Declaration::Role::kLabel, term}, lexer_.current().position);
    } else {
      const TokenKind value = lexer_.next().kind;
      if (value == TokenKind::kKeyword || value == TokenKind::kClose) continue;
      lexer_.skip_to_depth(depth);
    }
    lexer_.next();
  }
}

}  // namespace localsmt::engine
