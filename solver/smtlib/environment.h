// What a script has declared and asserted so far, level by level.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "smtlib/script_error.h"
#include "smtlib/symbol_table.h"
#include "smtlib/term_builder.h"

namespace localsmt::engine {

struct Declaration {
  enum class Role : std::uint8_t { kConstant, kDefinition, kLabel, kFunction };
  SymbolId name;
  Role role;
  TermId term;            // but for kFunction
  FunctionId function{};  // of kFunction
  // A name may be declared again with other sorts.
  DeclarationId overloads = kNoDeclaration;
};

// What a sort expression comes to.
struct SortValue {
  enum class Form : std::uint8_t { kBool, kInt, kParameter, kUninterpreted };
  Form form;
  std::uint32_t number = 0;  // the parameter's position, or the uninterpreted sort's symbol
};

struct SortDefinition {
  std::size_t arity;
  SortValue value;
};

class Environment {
 public:
  Environment();

  SymbolTable& symbols() { return symbols_; }
  const SymbolTable& symbols() const { return symbols_; }
  TermBuilder& builder() { return builder_; }
  const TermStore& terms() const { return builder_.terms(); }

  // False, with nothing changed, if the name is taken for these sorts.
  bool declare(Declaration declaration);
  const Table<DeclarationId, Declaration>& declarations() const { return declarations_; }
  Sort result_sort(const Declaration& declaration) const;
  std::span<const Sort> parameter_sorts(const Declaration& declaration) const;
  // The declarations of `name` that take `arguments`, and give `result` if that is stated.
  std::vector<Declaration> matching(SymbolId name, std::span<const TermId> arguments, std::optional<Sort> result) const;

  // False if the name is taken.
  bool define_sort(SymbolId name, SortDefinition definition);
  const SortDefinition* find_sort(SymbolId name) const;

  void add_assertion(TermId term, Position position);
  std::span<const TermId> assertions() const { return assertions_; }
  std::span<const Position> assertion_positions() const { return assertion_positions_; }

  std::uint64_t depth() const { return levels_.empty() ? 0 : levels_.back().depth; }
  void push(std::uint64_t count);
  // `count` is at most depth().
  void pop(std::uint64_t count);
  void reset_assertions();
  // With it, declarations outlive their level.
  bool global_declarations() const { return global_declarations_; }
  void set_global_declarations(bool global) { global_declarations_ = global; }

 private:
  // One entry stands for all the levels that one `push` opens.
  struct Level {
    std::uint64_t depth;
    std::size_t assertions;
    std::size_t declarations;
    std::size_t sorts;
    std::size_t terms;
  };

  Level mark(std::uint64_t new_depth) const;
  void restore(const Level& level);
  void refresh_constant(SymbolId name);

  SymbolTable symbols_;
  TermBuilder builder_;
  Table<DeclarationId, Declaration> declarations_;
  std::unordered_map<SymbolId, SortDefinition> sorts_;
  std::vector<SymbolId> sort_names_;
  std::vector<TermId> assertions_;
  std::vector<Position> assertion_positions_;
  std::vector<Level> levels_;
  Level built_in_{};
  std::size_t needed_terms_ = 0;  // no declaration or assertion refers to a later term
  bool global_declarations_ = false;
};

}  // namespace localsmt::engine
