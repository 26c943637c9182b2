#include "scramble/names.h"

#include <algorithm>
#include <string>

namespace localsmt::engine::scrambling {

Names::Names(Tree& tree) : tree_(tree), entries_(tree.word_count()) {
  // A script may overload these, and only sorts could tell its function from the theory's. So both keep the name.
  for (const char* name : {"not",     "and",    "or",     "xor",    "=>",    "=",   "distinct", "ite", "+", "-",
                           "*",       "/",      "div",    "mod",    "rem",   "abs", "<",        "<=",  ">", ">=",
                           "to_real", "to_int", "is_int", "select", "store", "**",  "implies",  "iff"}) {
    if (const Word word = tree.find(name); word != HashIndex::kAbsent) entries_[word].theory_function = true;
  }
}

void Names::start_command(Node command, bool fixed, bool asserts) {
  placements_.push_back({.command = command, .asserts_only = asserts});
  if (fixed || after_fixed_) start_block();
  after_fixed_ = fixed;
}

void Names::start_block() {
  placements_.back().starts_block = true;
  block_start_ = current();
}

void Names::declare(Node symbol, Space space) {
  if (!tree_.is_symbol(symbol)) return;
  declare_word(tree_.word(symbol), space);
  rename(symbol, space);
}

void Names::declare_word(Word word, Space space) {
  Entry& entry = entries_[word];
  // Moved up, this declaration would change what the name meant there.
  if (entry.last_seen_in >= block_start_ && entry.last_seen_in != current()) start_block();
  entry.declared_by = entry.last_seen_in = current();
  ++bindings(entry, space);
  declared_.push_back({word, space, global_declarations_ ? 0 : level_});
}

void Names::declare_tester(Node constructor) {
  const Word tester = tree_.find("is-" + std::string(tree_.text(constructor)));
  if (tester == HashIndex::kAbsent || tree_.shape(constructor) != Shape::kRenamed) return;
  constructor_of_tester_[tester] = tree_.word(constructor);
  declare_word(tester, Space::kFunction);
}

void Names::bind(Node symbol, Space space) {
  if (!tree_.is_symbol(symbol)) return;
  ++bindings(entries_[tree_.word(symbol)], space);
  rename(symbol, space);
}

void Names::unbind(Node symbol, Space space) {
  if (tree_.is_symbol(symbol)) --bindings(entries_[tree_.word(symbol)], space);
}

bool Names::use(Node symbol, Space space) {
  if (!tree_.is_symbol(symbol)) return false;
  Entry& entry = entries_[tree_.word(symbol)];
  entry.last_seen_in = current();
  if (bindings(entry, space) == 0) return false;
  rename(symbol, space);
  if (entry.declared_by == current()) {
    placements_.back().keeps_order |= space == Space::kConstant;
  } else if (entry.declared_by >= block_start_) {
    Placement& needed = placements_[entry.declared_by - 1];
    needed.asserts_only = false;
    placements_.back().rank = std::max(placements_.back().rank, needed.rank + 1);
  }
  return true;
}

void Names::rename(Node symbol, Space space) {
  Entry& entry = entries_[tree_.word(symbol)];
  if (space == Space::kFunction && entry.theory_function) return;
  entry.renamed = true;
  tree_.reshape(symbol, Shape::kRenamed);
}

void Names::push(std::uint64_t levels) { level_ += std::min(levels, UINT64_MAX - 1 - level_); }

void Names::pop(std::uint64_t levels) {
  level_ -= std::min(levels, level_);
  forget_from(level_ + 1);
}

void Names::reset() {
  level_ = 0;
  global_declarations_ = false;
  forget_from(0);
}

void Names::forget_from(std::uint64_t level) {
  for (; !declared_.empty() && declared_.back().level >= level; declared_.pop_back()) {
    --bindings(entries_[declared_.back().word], declared_.back().space);
  }
}

}  // namespace localsmt::engine::scrambling
