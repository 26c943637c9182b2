#include "scramble/tree.h"

#include <utility>

#include "smtlib/lexer.h"

namespace localsmt::engine::scrambling {
namespace {

std::uint64_t hash_of(std::string_view text) { return std::hash<std::string_view>()(text); }

Shape shape_of(const Token& atom) {
  if (atom.kind != TokenKind::kSymbol) return Shape::kLiteral;
  return atom.quoted ? Shape::kQuoted : Shape::kSymbol;
}

}  // namespace

Tree::Tree(TextInput input) {
  nodes_.push_back(pack(Shape::kLiteral, intern("")));
  Lexer lexer(std::move(input));
  std::vector<Node> open;
  while (lexer.next().kind != TokenKind::kEnd) {
    const Token& token = lexer.current();
    if (nodes_.size() == kValueMask) lexer.fail("too large to scramble: over 500 million tokens");
    if (token.kind == TokenKind::kOpen) {
      open.push_back(static_cast<Node>(nodes_.size()));
      nodes_.push_back(0);
    } else if (open.empty()) {
      lexer.fail_expecting("a command");
    } else if (token.kind != TokenKind::kClose) {
      nodes_.push_back(pack(shape_of(token), intern(token.text)));
    } else {
      const Node list = open.back();
      open.pop_back();
      nodes_[list] = pack(Shape::kList, nodes_.size());
      if (!open.empty()) continue;
      const std::string_view name = text(child(list, 0));
      if (name != "set-info") commands_.push_back(list);
      if (name == "exit") return;
    }
  }
}

Node Tree::child(Node list, std::size_t index) const {
  const Node end = after(list);
  Node node = list + 1;
  for (; node < end && index > 0; --index) node = after(node);
  return node < end ? node : kMissing;
}

Word Tree::find(std::string_view text) const {
  return index_.find(hash_of(text), [&](Word other) { return spelling(other) == text; });
}

Word Tree::intern(std::string_view text) {
  const auto fresh = static_cast<Word>(word_count());
  const Word found = index_.intern(hash_of(text), fresh, [&](Word other) { return spelling(other) == text; });
  if (found == fresh) starts_.push_back(letters_.append(text).size());
  return found;
}

}  // namespace localsmt::engine::scrambling
