// A script as S-expressions in prefix order, at four bytes a node, with each distinct word stored once.
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "io/text_input.h"
#include "term/hash_index.h"

namespace localsmt::engine::scrambling {

using Node = std::uint32_t;
using Word = std::uint32_t;

// What stands for a child that a malformed list lacks: a literal without text.
inline constexpr Node kMissing = 0;

enum class Shape : std::uint8_t {
  kList,
  kCommutative,  // a list whose elements after the first may change places
  kUnordered,    // a list whose elements all may
  kLiteral,      // a number, a string or a keyword
  kSymbol,
  kQuoted,
  kRenamed,
};

class Tree {
 public:
  // Reads up to the first (exit), and leaves out set-info.
  explicit Tree(TextInput input);

  const std::vector<Node>& commands() const { return commands_; }

  Shape shape(Node node) const { return static_cast<Shape>(nodes_[node] >> kValueBits); }
  void reshape(Node node, Shape shape) { nodes_[node] = pack(shape, value(node)); }
  bool is_list(Node node) const { return shape(node) < Shape::kLiteral; }
  bool is_symbol(Node node) const { return shape(node) > Shape::kLiteral; }
  // The node behind this one and all that it holds. The children of a list lie from `list + 1` up to there.
  Node after(Node node) const { return is_list(node) ? value(node) : node + 1; }
  Node child(Node list, std::size_t index) const;

  Word word(Node atom) const { return value(atom); }
  // Empty for a list.
  std::string_view text(Node node) const { return is_list(node) ? std::string_view() : spelling(word(node)); }
  // Between bars, a word is not reserved.
  std::string_view bare_text(Node node) const { return shape(node) == Shape::kSymbol ? text(node) : ""; }

  std::size_t word_count() const { return starts_.size() - 1; }
  std::string_view spelling(Word word) const {
    return {letters_.data() + starts_[word], starts_[word + 1] - starts_[word]};
  }
  // HashIndex::kAbsent if the script does not have it.
  Word find(std::string_view text) const;

 private:
  static constexpr int kValueBits = 29;
  static constexpr std::uint32_t kValueMask = (1U << kValueBits) - 1;

  static std::uint32_t pack(Shape shape, std::size_t value) {
    return static_cast<std::uint32_t>(shape) << kValueBits | static_cast<std::uint32_t>(value);
  }
  std::uint32_t value(Node node) const { return nodes_[node] & kValueMask; }
  Word intern(std::string_view text);

  std::deque<std::uint32_t> nodes_;  // a vector would need twice the memory while it grows
  std::vector<Node> commands_;
  std::string letters_;
  std::vector<std::size_t> starts_{0};
  HashIndex index_;
};

}  // namespace localsmt::engine::scrambling
