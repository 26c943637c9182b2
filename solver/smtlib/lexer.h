// Text to tokens, through one small buffer: a file is never held whole, and a token allocates nothing. No byte past a
// closing parenthesis is asked for, so a command on a pipe is answered as soon as it is complete.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/text_input.h"
#include "smtlib/script_error.h"

namespace localsmt::engine {

enum class TokenKind : std::uint8_t { kOpen, kClose, kSymbol, kKeyword, kNumeral, kDecimal, kBitVector, kString, kEnd };

struct Token {
  TokenKind kind = TokenKind::kEnd;
  bool quoted = false;  // a symbol that stood between bars
  Position position;
  // Valid until the next token. A symbol is without its bars; a keyword has its colon and a string its quotes.
  std::string_view text;

  bool is_word(std::string_view word) const { return kind == TokenKind::kSymbol && text == word; }
};

// Whether `name` can be written without bars, reserved words aside.
bool is_simple_symbol(std::string_view name);

class Lexer {
 public:
  explicit Lexer(TextInput input);

  // The end of the input inside parentheses is an error, as is a `)` that closes nothing.
  const Token& next();
  const Token& current() const { return token_; }
  // The next token, which must be of `kind`; `what` names it in the message.
  const Token& expect(TokenKind kind, const char* what) {
    if (next().kind != kind) fail_expecting(what);
    return token_;
  }
  // Reads on until no more than `depth` parentheses are open.
  void skip_to_depth(std::size_t depth);
  // After an error: reads on to the end of the command, whatever stands there.
  void recover();
  std::size_t depth() const { return depth_; }

  // Collects the text from the current token on, with single spaces and without comments.
  void start_transcript();
  std::string finish_transcript();

  const std::string& name() const { return input_.name(); }
  [[noreturn]] void fail(Position position, const std::string& cause) const;
  [[noreturn]] void fail(const std::string& cause) const { fail(token_.position, cause); }
  // Throws Unsupported.
  [[noreturn]] void refuse(Position position, const std::string& cause) const;
  [[noreturn]] void fail_expecting(const char* what) const;

 private:
  void scan();
  void scan_word(TokenKind kind);
  void classify_number();
  void scan_delimited(char delimiter);
  void skip_comment();
  void skip_invisible_character();
  void transcribe();
  [[noreturn]] void fail_for_good(const std::string& cause);
  // Whether `count` bytes from the cursor on are in the buffer, or can be read into it.
  bool available(std::size_t count) { return static_cast<std::size_t>(end_ - cursor_) >= count || refill(count); }
  bool refill(std::size_t count);
  std::uint64_t offset(const char* at) const { return discarded_ + static_cast<std::uint64_t>(at - buffer_.data()); }
  Position position_of(const char* at) const {
    return {line_, static_cast<std::uint32_t>(offset(at) - line_start_ + 1)};
  }

  TextInput input_;
  std::vector<char> buffer_;
  const char* cursor_;
  const char* end_;  // a zero byte stands here, so scanning loops need no bounds check
  bool ended_ = false;
  std::uint64_t discarded_ = 0;
  std::uint64_t line_start_ = 0;  // moved on by each byte that continues a character
  std::uint32_t line_ = 1;
  std::size_t depth_ = 0;
  Position outermost_open_;
  Token token_;
  bool transcribing_ = false;
  std::string transcript_;
};

}  // namespace localsmt::engine
