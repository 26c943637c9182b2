// Which symbols are the script's own, at each point of it, and which commands must therefore precede which.
//
// A word gets one new name wherever the script has bound it, so shadowing and overloading survive as they are. Where
// it is not bound it is a theory's, or a mistake, and keeps its spelling.
#pragma once

#include <array>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "scramble/tree.h"

namespace localsmt::engine::scrambling {

// A variable may be called `Int` or `mod` without hiding the sort or the function.
enum class Space : std::uint8_t { kConstant, kFunction, kSort };

// Commands change places within a block. Those of a lower rank come first.
struct Placement {
  Node command = kMissing;
  std::uint32_t rank = 0;
  bool starts_block = false;
  bool keeps_order = false;   // it uses a :named term of its own
  bool asserts_only = false;  // an assertion, of whose :named terms none is used in its block
};

class Names {
 public:
  explicit Names(Tree& tree);

  // A fixed command is a block of its own.
  void start_command(Node command, bool fixed, bool asserts);

  void declare(Node symbol, Space space);
  // Z3 and cvc5 call the tester of constructor C `is-C`.
  void declare_tester(Node constructor);
  void bind(Node symbol, Space space);
  void unbind(Node symbol, Space space);
  // Whether the script has bound it there.
  bool use(Node symbol, Space space);

  void push(std::uint64_t levels);
  void pop(std::uint64_t levels);
  void reset();
  void keep_declarations(bool keep) { global_declarations_ = keep; }

  std::vector<Placement>& placements() { return placements_; }
  bool is_renamed(Word word) const { return entries_[word].renamed; }
  const std::unordered_map<Word, Word>& constructor_of_tester() const { return constructor_of_tester_; }

 private:
  struct Entry {
    std::array<std::uint32_t, 3> bindings{};  // by Space
    std::uint32_t declared_by = 0;            // commands count from 1
    std::uint32_t last_seen_in = 0;
    bool renamed = false;
    bool theory_function = false;
  };
  struct Declared {
    Word word;
    Space space;
    std::uint64_t level;
  };

  static std::uint32_t& bindings(Entry& entry, Space space) { return entry.bindings[static_cast<std::size_t>(space)]; }
  std::uint32_t current() const { return static_cast<std::uint32_t>(placements_.size()); }
  void declare_word(Word word, Space space);
  void rename(Node symbol, Space space);
  void start_block();
  void forget_from(std::uint64_t level);

  Tree& tree_;
  std::vector<Entry> entries_;  // by word
  std::vector<Declared> declared_;
  std::unordered_map<Word, Word> constructor_of_tester_;
  std::vector<Placement> placements_;
  std::uint32_t block_start_ = 1;
  std::uint64_t level_ = 0;
  bool after_fixed_ = true;
  bool global_declarations_ = false;
};

}  // namespace localsmt::engine::scrambling
