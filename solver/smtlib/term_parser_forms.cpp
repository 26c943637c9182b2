// The parts of TermParser for the rarer forms: decimals, indexed operators, and the tests and matches of enumerations.
#include <algorithm>
#include <array>

#include "smtlib/refusals.h"
#include "smtlib/term_parser.h"

namespace localsmt::engine {

TermId TermParser::decimal(std::string_view text) {
  const bool negative = text.starts_with('-');
  std::string digits(text.substr(negative ? 1 : 0));
  const std::size_t point = digits.find('.');
  const std::string power_of_ten = std::string(1, '1').append(digits.size() - point - 1, '0');
  const Integer numerator = Integer::from_decimal(digits.erase(point, 1));
  TermBuilder& builder = environment_.builder();
  const TermId above = builder.terms().numeral(negative ? -numerator : numerator);
  return builder.fraction(above, builder.terms().numeral(Integer::from_decimal(power_of_ten)));
}

// ((_ NAME INDEX...) ...) or ((as NAME SORT) ...)
void TermParser::open_compound_head(Position position) {
  if (lexer_.next().is_word("as")) {
    const auto [name, type] = parse_qualified_name();
    return open_application(name, type, position);
  }
  if (lexer_.current().is_word("lambda")) fail_on_name(lexer_, lexer_.current().position, "function", "lambda");
  if (!lexer_.current().is_word("_")) lexer_.fail(position, "expected the name of a function after this '('");
  const std::optional<Operator> operation = find_indexed_operator(lexer_.next().text);
  if (!operation) refuse_indexed_name();
  const SymbolId name = environment_.symbols().intern(lexer_.current().text);
  const auto base = static_cast<std::uint32_t>(operands_.size());
  frames_.push_back({Frame::Form::kApplication, *operation, {}, name, base, position});
  do {
    const Position index_position = lexer_.next().position;
    if (lexer_.current().kind == TokenKind::kClose && operands_.size() > base) return;
    push_operand(*operation == Operator::kIs ? constructor() : numeral_index(), index_position);
  } while (*operation >= Operator::kWeightedAtMost);
  lexer_.expect(TokenKind::kClose, "')'");
}

void TermParser::refuse_indexed_name() const {
  lexer_.refuse(lexer_.current().position, refuse_name("function", lexer_.current().text));
}

// A weight may be negative, as -3 or as (- 3).
TermId TermParser::numeral_index() {
  const bool negated = lexer_.current().kind == TokenKind::kOpen;
  if (negated && !lexer_.next().is_word("-")) lexer_.fail_expecting("a numeral");
  const Token& token = negated ? lexer_.next() : lexer_.current();
  if (token.kind != TokenKind::kNumeral && !token.text.starts_with('-')) lexer_.fail_expecting("a numeral");
  const TermId term = atom();
  TermBuilder& builder = environment_.builder();
  if (!builder.is_numeral(term)) lexer_.fail_expecting("a numeral");
  if (!negated) return term;
  lexer_.expect(TokenKind::kClose, "')'");
  return builder.terms().numeral(-builder.terms().value(term));
}

// NAME, or as Z3 prints it, (NAME () SORT).
TermId TermParser::constructor() {
  const std::size_t depth = lexer_.depth() - (lexer_.current().kind == TokenKind::kOpen ? 1 : 0);
  if (lexer_.current().kind == TokenKind::kOpen) lexer_.next();
  const SymbolId name = environment_.symbols().intern(lexer_.current().text);
  const TermId member = environment_.find_constructor(name, std::nullopt);
  if (member == kNoTerm) {
    refuse_if_foreign(name, lexer_.current().position);
    lexer_.fail_expecting("a constructor");
  }
  lexer_.skip_to_depth(depth);
  return member;
}

// Z3's (is-NAME ...)
bool TermParser::open_tester(SymbolId name, Position position) {
  const std::string text(environment_.symbols().name(name));
  if (!text.starts_with("is-")) return false;
  const SymbolId tested = environment_.symbols().intern(text.substr(3));
  const TermId member = environment_.find_constructor(tested, std::nullopt);
  if (member == kNoTerm) {
    refuse_if_foreign(tested, position);
    return false;
  }
  frames_.push_back(
      {Frame::Form::kApplication, Operator::kIs, {}, name, static_cast<std::uint32_t>(operands_.size()), position});
  push_operand(member, position);
  return true;
}

// The operands of a match are the term that is matched, and then a pattern and a result for each case. A variable as
// pattern is kept as the matched term itself.
TermId TermParser::continue_match(TermId term, Position position) {
  Frame& frame = frames_.back();
  const std::size_t base = frame.base;
  push_operand(term, position);
  const TermId matched = operands_[base];
  const Type type = environment_.builder().type(matched);
  if (operands_.size() == base + 1) {
    if (!is_enumeration(type)) lexer_.fail(position, "'match' needs a term of a datatype here");
    lexer_.expect(TokenKind::kOpen, "a list of cases");
  } else {
    lexer_.expect(TokenKind::kClose, "')' after the case");
    if (std::exchange(frame.form, Frame::Form::kMatch) == Frame::Form::kMatchBinding) unbind(bindings_.size() - 1);
  }
  if (lexer_.next().kind == TokenKind::kClose) return close_match();
  if (lexer_.current().kind != TokenKind::kOpen) lexer_.fail_expecting("a case such as (name term)");
  const SymbolId name = environment_.symbols().intern(lexer_.expect(TokenKind::kSymbol, "a pattern").text);
  const TermId member = environment_.find_constructor(name, type);
  push_operand(member == kNoTerm ? matched : member, lexer_.current().position);
  if (member == kNoTerm) {
    bindings_.push_back({name, matched});
    bind(bindings_.size() - 1);
    frame.form = Frame::Form::kMatchBinding;
  }
  return kNoTerm;
}

TermId TermParser::close_match() {
  TermBuilder& builder = environment_.builder();
  const Frame& frame = frames_.back();
  const TermId matched = operands_[frame.base];
  std::vector<TermId> patterns;
  for (std::size_t at = frame.base + 1; at < operands_.size(); at += 2) patterns.push_back(operands_[at]);
  std::ranges::sort(patterns);
  patterns.erase(std::unique(patterns.begin(), patterns.end()), patterns.end());
  if (!std::ranges::binary_search(patterns, matched) &&
      patterns.size() < builder.enumeration(builder.type(matched)).constructors.size()) {
    lexer_.fail(frame.position, "this 'match' does not cover every constructor");
  }
  TermId result = operands_.back();
  for (std::size_t at = operands_.size() - 2; at > frame.base + 1;) {
    at -= 2;
    std::array sides{matched, operands_[at]};
    std::array choice{build(builder, Operator::kEqual, sides), operands_[at + 1], result};
    if (find_misuse(builder, Operator::kIte, choice)) lexer_.fail(frame.position, "these cases differ in sort");
    result = build(builder, Operator::kIte, choice);
  }
  lexer_.expect(TokenKind::kClose, "')' after the cases");
  operands_.resize(frame.base);
  operand_positions_.resize(frame.base);
  return result;
}

}  // namespace localsmt::engine
