// Tokens to terms. Open parentheses live on a stack of our own, so depth is limited by memory alone, and `let` binds
// a name to a term's id, so nothing shared is ever copied.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "smtlib/environment.h"
#include "smtlib/lexer.h"

namespace localsmt::engine {

// After an error, neither the parser nor its environment is fit for further reading.
class TermParser {
 public:
  TermParser(Lexer& lexer, Environment& environment) : lexer_(lexer), environment_(environment) {}

  // Each reads the term that begins at the current token.
  TermId parse();
  TermId parse(Sort needed, const char* what);
  // Reads `(PARAMETERS) SORT BODY` from the next token on. The result is not yet declared.
  Declaration parse_definition(SymbolId name);
  // Reads `SORT BODY` from the next token on.
  TermId parse_sorted_body();

  // The next token, as a name that may be declared.
  SymbolId parse_new_name();
  void declare(const Declaration& declaration, Position position);

 private:
  struct Frame {
    enum class Form : std::uint8_t { kApplication, kBindings, kLetBody, kAnnotation };
    Form form;
    Operator built_in;
    std::optional<Sort> stated_sort;  // by `as`
    SymbolId name;
    std::uint32_t base;  // where its operands, or its bindings, begin
    Position position;
  };
  // Holds the new term until it is put in force, and from then on the term that it hides.
  struct Binding {
    SymbolId name;
    TermId term;
  };

  // These return kNoTerm while the term is not complete.
  TermId open();
  TermId open_compound_head(Position position);
  // Hands a finished term to the frames above it; returns it if it is the outermost.
  TermId deliver(TermId term, Position position);

  TermId atom();
  TermId constant(SymbolId name, std::optional<Sort> stated_sort, Position position);
  void open_application(SymbolId name, std::optional<Sort> stated_sort, Position position);
  TermId close_application(const Frame& frame);
  // kNoTerm where no declaration fits, and the name is built in as well.
  TermId call_function(const Frame& frame, std::span<const TermId> arguments);
  std::pair<SymbolId, Sort> parse_qualified_name();
  void next_binding();
  void bind(std::size_t base);
  void unbind(std::size_t base);
  void read_attributes(TermId term);
  void require_sort(TermId term, Sort needed, Position position, const char* what) const;
  void push_operand(TermId term, Position position) {
    operands_.push_back(term);
    operand_positions_.push_back(position);
  }

  Lexer& lexer_;
  Environment& environment_;
  std::vector<Frame> frames_;
  std::vector<TermId> operands_;
  std::vector<Position> operand_positions_;
  std::vector<Binding> bindings_;
};

}  // namespace localsmt::engine
