#include "smtlib/command_reader.h"

#include <algorithm>
#include <array>

#include "smtlib/refusals.h"
#include "smtlib/sort_parser.h"

namespace localsmt::engine {

const Command& CommandReader::next() {
  using Form = Command::Form;
  struct Syntax {
    std::string_view name;
    Form form;
    void (CommandReader::*read)();
  };
  static constexpr std::array<Syntax, 27> kCommands{{
      {"assert", Form::kChange, &CommandReader::read_assert},
      {"declare-fun", Form::kQuiet, &CommandReader::read_declare_fun},
      {"declare-const", Form::kQuiet, &CommandReader::read_declare_const},
      {"define-fun", Form::kQuiet, &CommandReader::read_define_fun},
      {"define-const", Form::kQuiet, &CommandReader::read_define_const},
      {"declare-sort", Form::kQuiet, &CommandReader::read_declare_sort},
      {"define-sort", Form::kQuiet, &CommandReader::read_define_sort},
      {"push", Form::kChange, &CommandReader::read_push},
      {"pop", Form::kChange, &CommandReader::read_pop},
      {"reset-assertions", Form::kChange, &CommandReader::read_reset_assertions},
      {"reset", Form::kReset, &CommandReader::read_reset},
      {"set-logic", Form::kQuiet, &CommandReader::read_set_logic},
      {"set-info", Form::kQuiet, &CommandReader::read_set_info},
      {"set-option", Form::kSetOption, &CommandReader::read_set_option},
      {"check-sat", Form::kCheckSat, &CommandReader::close},
      {"check-sat-assuming", Form::kCheckSat, &CommandReader::read_assumptions},
      {"get-model", Form::kGetModel, &CommandReader::close},
      {"get-value", Form::kGetValue, &CommandReader::read_get_value},
      {"get-assignment", Form::kGetAssignment, &CommandReader::close},
      {"get-assertions", Form::kGetAssertions, &CommandReader::close},
      {"get-info", Form::kGetInfo, &CommandReader::read_keyword},
      {"get-option", Form::kGetOption, &CommandReader::read_keyword},
      {"get-proof", Form::kUnsupported, &CommandReader::close},
      {"get-unsat-core", Form::kUnsupported, &CommandReader::close},
      {"get-unsat-assumptions", Form::kUnsupported, &CommandReader::close},
      {"echo", Form::kEcho, &CommandReader::read_echo},
      {"exit", Form::kExit, &CommandReader::close},
  }};

  command_.terms.clear();
  command_.texts.clear();
  command_.position = lexer_.next().position;
  if (lexer_.current().kind == TokenKind::kEnd) {
    if (!any_command_) lexer_.fail("the script is empty");
    command_.form = Form::kEnd;
    return command_;
  }
  any_command_ = true;
  if (lexer_.current().kind != TokenKind::kOpen) lexer_.fail_expecting("'(' to begin a command");
  const std::string_view word = lexer_.expect(TokenKind::kSymbol, "the name of a command").text;
  const auto syntax = std::ranges::find(kCommands, word, &Syntax::name);
  if (syntax == kCommands.end()) lexer_.fail(refuse_name("command", word));
  command_.form = syntax->form;
  (this->*syntax->read)();
  return command_;
}

void CommandReader::read_assert() {
  lexer_.next();
  if (keep_assertion_texts_) lexer_.start_transcript();
  environment_.add_assertion(parser_.parse(Sort::kBool, "an assertion"), command_.position);
  if (keep_assertion_texts_) assertion_texts_.push_back(lexer_.finish_transcript());
  close();
}

void CommandReader::read_declare_fun() {
  const SymbolId name = parser_.parse_new_name();
  const Position position = lexer_.current().position;
  lexer_.expect(TokenKind::kOpen, "'()' before the sort");
  if (lexer_.next().kind != TokenKind::kClose) {
    lexer_.fail(position,
                "uninterpreted functions with arguments are not supported: " + cite(environment_.symbols().name(name)));
  }
  declare_constant(name, position);
}

void CommandReader::read_declare_const() {
  const SymbolId name = parser_.parse_new_name();
  declare_constant(name, lexer_.current().position);
}

void CommandReader::declare_constant(SymbolId name, Position position) {
  lexer_.next();
  const TermId variable = environment_.builder().terms().variable(parse_sort(lexer_, environment_));
  parser_.declare({name, Declaration::Role::kConstant, variable}, position);
  close();
}

void CommandReader::read_define_fun() {
  const SymbolId name = parser_.parse_new_name();
  const Position position = lexer_.current().position;
  parser_.declare(parser_.parse_definition(name), position);
  close();
}

void CommandReader::read_define_const() {
  const SymbolId name = parser_.parse_new_name();
  const Position position = lexer_.current().position;
  parser_.declare({name, Declaration::Role::kDefinition, parser_.parse_sorted_body()}, position);
  close();
}

// Tools declare sorts that they never use; it is the use that is refused.
void CommandReader::read_declare_sort() {
  const SymbolId name = environment_.symbols().intern(lexer_.expect(TokenKind::kSymbol, "a name").text);
  const Position position = lexer_.current().position;
  define_sort(name, position, {read_count(0), {SortValue::Form::kUninterpreted, index(name)}});
}

void CommandReader::read_define_sort() {
  const SymbolId name = environment_.symbols().intern(lexer_.expect(TokenKind::kSymbol, "a name").text);
  const Position position = lexer_.current().position;
  std::vector<SymbolId> parameters;
  lexer_.expect(TokenKind::kOpen, "a list of parameters");
  while (lexer_.next().kind != TokenKind::kClose) {
    if (lexer_.current().kind != TokenKind::kSymbol) lexer_.fail_expecting("a name");
    parameters.push_back(environment_.symbols().intern(lexer_.current().text));
  }
  lexer_.next();
  define_sort(name, position, {parameters.size(), parse_sort_value(lexer_, environment_, parameters)});
  close();
}

void CommandReader::define_sort(SymbolId name, Position position, SortDefinition definition) {
  if (environment_.define_sort(name, definition)) return;
  lexer_.fail(position, "the sort " + cite(environment_.symbols().name(name)) + " is already declared");
}

// An optional numeral, and the end of the command.
std::uint64_t CommandReader::read_count(std::uint64_t if_absent) {
  if (lexer_.next().kind == TokenKind::kClose) return if_absent;
  if (lexer_.current().kind != TokenKind::kNumeral) lexer_.fail_expecting("a numeral");
  const Integer count = Integer::from_decimal(lexer_.current().text);
  if (count > UINT32_MAX) lexer_.fail("this count passes the limit of " + std::to_string(UINT32_MAX));
  close();
  return static_cast<std::uint64_t>(count.small());
}

void CommandReader::read_push() { environment_.push(read_count(1)); }

void CommandReader::read_pop() {
  const std::uint64_t count = read_count(1);
  if (count > environment_.depth()) {
    lexer_.fail(command_.position, "cannot pop " + std::to_string(count) + " level(s) with " +
                                       std::to_string(environment_.depth()) + " pushed");
  }
  environment_.pop(count);
  if (keep_assertion_texts_) assertion_texts_.resize(environment_.assertions().size());
}

void CommandReader::read_reset() {
  read_reset_assertions();
  environment_ = Environment();
  keep_assertion_texts_ = false;
}

void CommandReader::read_reset_assertions() {
  close();
  environment_.reset_assertions();
  assertion_texts_.clear();
}

void CommandReader::read_assumptions() {
  lexer_.expect(TokenKind::kOpen, "a list of assumptions");
  while (lexer_.next().kind != TokenKind::kClose) command_.terms.push_back(parser_.parse(Sort::kBool, "an assumption"));
  close();
}

void CommandReader::read_get_value() {
  lexer_.expect(TokenKind::kOpen, "a list of terms");
  while (lexer_.next().kind != TokenKind::kClose || command_.terms.empty()) {
    lexer_.start_transcript();
    command_.terms.push_back(parser_.parse());
    command_.texts.push_back(lexer_.finish_transcript());
  }
  close();
}

// Any logic will do: what lies outside ours is refused where it is used.
void CommandReader::read_set_logic() {
  lexer_.expect(TokenKind::kSymbol, "the name of a logic");
  close();
}

void CommandReader::read_set_info() {
  lexer_.expect(TokenKind::kKeyword, "a keyword such as :status");
  lexer_.skip_to_depth(0);
}

void CommandReader::read_set_option() {
  command_.texts.emplace_back(lexer_.expect(TokenKind::kKeyword, "a keyword such as :print-success").text);
  command_.texts.emplace_back(lexer_.next().kind == TokenKind::kClose ? "" : lexer_.current().text);
  lexer_.skip_to_depth(0);
  if (command_.texts[0] == ":global-declarations") environment_.set_global_declarations(option_flag());
  if (command_.texts[0] == ":produce-assertions") {
    keep_assertion_texts_ = option_flag();
    assertion_texts_.resize(keep_assertion_texts_ ? environment_.assertions().size() : 0);
  }
}

bool CommandReader::option_flag() const {
  const std::string& value = command_.texts[1];
  if (value != "true" && value != "false") lexer_.fail(command_.position, command_.texts[0] + " takes true or false");
  return value == "true";
}

void CommandReader::read_keyword() {
  command_.texts.emplace_back(lexer_.expect(TokenKind::kKeyword, "a keyword").text);
  close();
}

void CommandReader::read_echo() {
  command_.texts.emplace_back(lexer_.expect(TokenKind::kString, "a string").text);
  close();
}

}  // namespace localsmt::engine
