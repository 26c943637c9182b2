#include "smtlib/term_parser.h"

#include <algorithm>

#include "smtlib/refusals.h"
#include "smtlib/sort_parser.h"

namespace localsmt::engine {
namespace {

std::uint32_t count_of(const auto& container) { return static_cast<std::uint32_t>(container.size()); }

}  // namespace

TermId TermParser::parse() {
  for (;; lexer_.next()) {
    const Token& token = lexer_.current();
    Position position = token.position;
    TermId term = kNoTerm;
    if (token.kind == TokenKind::kOpen) {
      term = open();
    } else if (token.kind == TokenKind::kClose && !frames_.empty() &&
               frames_.back().form == Frame::Form::kApplication) {
      position = frames_.back().position;
      term = close_application(frames_.back());
      frames_.pop_back();
    } else {
      term = atom();
    }
    if (term != kNoTerm) term = deliver(term, position);
    if (term != kNoTerm) return term;
  }
}

TermId TermParser::parse(Sort needed, const char* what) {
  const Position position = lexer_.current().position;
  const TermId term = parse();
  require_sort(term, needed, position, what);
  return term;
}

TermId TermParser::atom() {
  const Token& token = lexer_.current();
  switch (token.kind) {
    case TokenKind::kSymbol: {
      const SymbolId name = environment_.symbols().intern(token.text);
      const Meaning& meaning = environment_.symbols()[name];
      if (meaning.local != kNoTerm) return meaning.local;
      return meaning.constant != kNoTerm ? meaning.constant : constant(name, std::nullopt, token.position);
    }
    case TokenKind::kNumeral:
      return environment_.builder().terms().numeral(Integer::from_decimal(token.text));
    case TokenKind::kDecimal:
      lexer_.fail("reals are not supported: " + cite(token.text) + " has sort Real");
    case TokenKind::kBitVector:
      lexer_.fail("bit-vectors are not supported: " + cite(token.text));
    case TokenKind::kString:
      lexer_.fail("strings are not supported: " + cite(token.text));
    default:
      lexer_.fail_expecting("a term");
  }
}

TermId TermParser::open() {
  const Position position = lexer_.current().position;
  if (lexer_.next().kind == TokenKind::kOpen) return open_compound_head(position);
  if (lexer_.current().kind != TokenKind::kSymbol) lexer_.fail_expecting("the name of a function");
  const SymbolId name = environment_.symbols().intern(lexer_.current().text);
  const Meaning& meaning = environment_.symbols()[name];
  const Operator built_in =
      meaning.built_in >= Operator::kLet && lexer_.current().quoted ? Operator::kNone : meaning.built_in;
  switch (built_in) {
    case Operator::kLet:
      frames_.push_back({Frame::Form::kBindings, built_in, {}, name, count_of(bindings_), position});
      lexer_.expect(TokenKind::kOpen, "the bindings of 'let'");
      next_binding();
      return kNoTerm;
    case Operator::kAnnotation:
      frames_.push_back({Frame::Form::kAnnotation, built_in, {}, name, 0, position});
      return kNoTerm;
    case Operator::kAs: {
      const auto [qualified, sort] = parse_qualified_name();
      return constant(qualified, sort, position);
    }
    case Operator::kIndexed:
      lexer_.fail(refuse_name("function", lexer_.next().text));
    default:
      open_application(name, std::nullopt, position);
      return kNoTerm;
  }
}

void TermParser::open_application(SymbolId name, std::optional<Sort> stated_sort, Position position) {
  const Meaning& meaning = environment_.symbols()[name];
  const Operator built_in = meaning.built_in < Operator::kLet ? meaning.built_in : Operator::kNone;
  if (built_in == Operator::kNone && (meaning.local != kNoTerm || meaning.declaration == kNoDeclaration)) {
    const std::string_view text = environment_.symbols().name(name);
    lexer_.fail(meaning.local != kNoTerm ? cite(text) + " is not a function" : refuse_name("function", text));
  }
  frames_.push_back({Frame::Form::kApplication, built_in, stated_sort, name, count_of(operands_), position});
}

// ((_ divisible N) ...) or ((as NAME SORT) ...)
TermId TermParser::open_compound_head(Position position) {
  if (lexer_.next().is_word("as")) {
    const auto [name, sort] = parse_qualified_name();
    open_application(name, sort, position);
    return kNoTerm;
  }
  if (lexer_.current().is_word("lambda")) lexer_.fail(refuse_name("function", "lambda"));
  if (!lexer_.current().is_word("_")) lexer_.fail(position, "expected the name of a function after this '('");
  if (!lexer_.next().is_word("divisible")) lexer_.fail(refuse_name("function", lexer_.current().text));
  const SymbolId name = environment_.symbols().intern("divisible");
  frames_.push_back({Frame::Form::kApplication, Operator::kDivisible, {}, name, count_of(operands_), position});
  const Position index_position = lexer_.expect(TokenKind::kNumeral, "a numeral").position;
  push_operand(atom(), index_position);
  lexer_.expect(TokenKind::kClose, "')'");
  return kNoTerm;
}

TermId TermParser::deliver(TermId term, Position position) {
  for (; !frames_.empty(); frames_.pop_back()) {
    const Frame& frame = frames_.back();
    switch (frame.form) {
      case Frame::Form::kApplication:
        push_operand(term, position);
        return kNoTerm;
      case Frame::Form::kBindings:
        bindings_.back().term = term;
        lexer_.expect(TokenKind::kClose, "')' after the bound term");
        next_binding();
        return kNoTerm;
      case Frame::Form::kLetBody:
        lexer_.expect(TokenKind::kClose, "')' after the body of 'let'");
        unbind(frame.base);
        break;
      case Frame::Form::kAnnotation:
        read_attributes(term);
        break;
    }
    position = frame.position;
  }
  return term;
}

TermId TermParser::close_application(const Frame& frame) {
  TermBuilder& builder = environment_.builder();
  const std::span<TermId> arguments = std::span(operands_).subspan(frame.base);
  const bool declared = environment_.symbols()[frame.name].declaration != kNoDeclaration;
  TermId term = declared && frame.built_in != Operator::kDivisible ? call_function(frame, arguments) : kNoTerm;
  if (term == kNoTerm) {
    if (const std::optional<Misuse> misuse = find_misuse(builder, frame.built_in, arguments)) {
      lexer_.fail(misuse->argument ? operand_positions_[frame.base + *misuse->argument] : frame.position,
                  misuse->cause);
    }
    term = build(builder, frame.built_in, arguments);
    if (frame.stated_sort) require_sort(term, *frame.stated_sort, frame.position, "this term");
  }
  if (builder.full()) lexer_.fail("the script passes the limit of two billion terms and arguments");
  operands_.resize(frame.base);
  operand_positions_.resize(frame.base);
  return term;
}

// Bindings are parallel: none is in force until all are read.
void TermParser::next_binding() {
  if (lexer_.next().kind == TokenKind::kClose) {
    frames_.back().form = Frame::Form::kLetBody;
    return bind(frames_.back().base);
  }
  if (lexer_.current().kind != TokenKind::kOpen) lexer_.fail_expecting("a binding such as (name term)");
  bindings_.push_back({environment_.symbols().intern(lexer_.expect(TokenKind::kSymbol, "a name").text), kNoTerm});
}

void TermParser::bind(std::size_t base) {
  for (Binding& binding : std::span(bindings_).subspan(base)) {
    std::swap(environment_.symbols()[binding.name].local, binding.term);
  }
}

void TermParser::unbind(std::size_t base) {
  for (; bindings_.size() > base; bindings_.pop_back()) {
    environment_.symbols()[bindings_.back().name].local = bindings_.back().term;
  }
}

void TermParser::require_sort(TermId term, Sort needed, Position position, const char* what) const {
  const Sort found = environment_.builder().sort(term);
  if (found == needed) return;
  lexer_.fail(position, std::string(what) + " must have sort " + std::string(sort_name(needed)) + ", not " +
                            std::string(sort_name(found)));
}

}  // namespace localsmt::engine
