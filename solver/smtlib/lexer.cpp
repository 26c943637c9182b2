#include "smtlib/lexer.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

namespace localsmt::engine {
namespace {

constexpr std::size_t kBufferBytes = std::size_t{1} << 16;

constexpr std::array<bool, 256> kSymbolCharacters = [] {
  std::array<bool, 256> table{};
  for (const char character : std::string_view("0123456789~!@$%^&*_-+=<>.?/")) table[character] = true;
  for (int letter = 0; letter < 26; ++letter) table['a' + letter] = table['A' + letter] = true;
  return table;
}();

bool in_symbol(char character) { return kSymbolCharacters[static_cast<unsigned char>(character)]; }
bool is_digit(char character) { return character >= '0' && character <= '9'; }

std::string describe_byte(char character) {
  if (character > ' ' && character < '\x7f') return "character " + cite({&character, 1});
  const auto byte = static_cast<unsigned char>(character);
  constexpr std::string_view kHex = "0123456789abcdef";
  return std::string("byte 0x") + kHex[byte / 16] + kHex[byte % 16] +
         (byte >= 0x80 ? "; a name with characters beyond ASCII goes between bars, as in |name|" : "");
}

}  // namespace

bool is_simple_symbol(std::string_view name) {
  return !name.empty() && !is_digit(name.front()) && std::ranges::all_of(name, in_symbol);
}

Lexer::Lexer(TextInput input)
    : input_(std::move(input)), buffer_(kBufferBytes), cursor_(buffer_.data()), end_(buffer_.data()) {}

const Token& Lexer::next() {
  scan();
  if (transcribing_) transcribe();
  return token_;
}

inline void Lexer::scan_word(TokenKind kind) {
  std::size_t length = 1;
  do {
    while (in_symbol(cursor_[length])) ++length;
  } while (cursor_ + length == end_ && refill(length + 1));
  token_.kind = kind;
  token_.text = {cursor_, length};
  cursor_ += length;
}

inline void Lexer::scan() {
  token_.quoted = false;
  for (;;) {
    const char* at = cursor_;
    while (*at == ' ') ++at;
    cursor_ = at;
    token_.position = position_of(at);
    if (in_symbol(*at)) {
      scan_word(TokenKind::kSymbol);
      if (is_digit(token_.text.front())) classify_number();
      return;
    }
    switch (*at) {
      case '(':
        if (depth_++ == 0) outermost_open_ = token_.position;
        token_.kind = TokenKind::kOpen;
        token_.text = {cursor_++, 1};
        return;
      case ')':
        token_.kind = TokenKind::kClose;
        token_.text = {cursor_++, 1};
        if (depth_ == 0) fail("this ')' closes nothing");
        --depth_;
        return;
      case '\n':
        ++line_;
        line_start_ = offset(++cursor_);
        break;
      case '\t':
      case '\f':
      case '\v':
      case '\x1a':  // the end-of-file mark of DOS
        ++cursor_;
        break;
      case ';':
        skip_comment();
        break;
      case ':':
        return scan_word(TokenKind::kKeyword);
      case '#':
        return scan_word(TokenKind::kBitVector);
      case '|':
      case '"':
        return scan_delimited(*at);
      default:
        if (at != end_) {
          skip_invisible_character();
        } else if (!refill(1)) {
          if (depth_ > 0) {
            fail_for_good("the input ends before the '(' at line " + std::to_string(outermost_open_.line) +
                          ", column " + std::to_string(outermost_open_.column) + " is closed");
          }
          token_.kind = TokenKind::kEnd;
          token_.text = {};
          return;
        }
    }
  }
}

void Lexer::classify_number() {
  const std::string_view text = token_.text;
  const auto other = std::ranges::find_if_not(text, is_digit);
  if (other == text.end()) {
    token_.kind = TokenKind::kNumeral;
  } else if (*other == '.' && std::all_of(other + 1, text.end(), is_digit)) {
    token_.kind = TokenKind::kDecimal;
  }
  // Anything else, such as the date in `(set-info :date 2024-05-01)`, passes as a symbol.
}

void Lexer::scan_delimited(char delimiter) {
  const bool is_string = delimiter == '"';
  std::size_t length = 1;
  for (;;) {
    if (!available(length + 1)) fail_for_good(is_string ? "this string is never closed" : "this '|' is never closed");
    const char character = cursor_[length++];
    if (character == '\n') {
      ++line_;
      line_start_ = offset(cursor_ + length);
    } else if ((character & 0xc0) == 0x80) {
      ++line_start_;
    } else if (character == delimiter) {
      if (!is_string || !available(length + 1) || cursor_[length] != '"') break;
      ++length;
    }
  }
  token_.kind = is_string ? TokenKind::kString : TokenKind::kSymbol;
  token_.quoted = !is_string;
  token_.text = is_string ? std::string_view(cursor_, length) : std::string_view(cursor_ + 1, length - 2);
  cursor_ += length;
}

void Lexer::skip_comment() {
  do {
    cursor_ = std::find(cursor_, end_, '\n');
  } while (cursor_ == end_ && refill(1));
}

// Text pasted from a page brings no-break and zero-width spaces, and joined files bring byte-order marks.
void Lexer::skip_invisible_character() {
  for (const std::string_view blank : {"\xc2\xa0", "\xe2\x80\x8b", "\xef\xbb\xbf"}) {
    if (*cursor_ == blank.front() && available(blank.size()) && std::string_view(cursor_, blank.size()) == blank) {
      cursor_ += blank.size();
      line_start_ += blank.size() - 1;
      return;
    }
  }
  fail("unexpected " + describe_byte(*cursor_++));
}

bool Lexer::refill(std::size_t count) {
  auto filled = static_cast<std::size_t>(end_ - cursor_);
  discarded_ = offset(cursor_);
  if (cursor_ != buffer_.data()) std::memmove(buffer_.data(), cursor_, filled);
  if (count * 2 > buffer_.size()) buffer_.resize(count * 4);
  cursor_ = buffer_.data();
  try {
    while (filled < count && !ended_) {
      const std::size_t added = input_.read(std::span(buffer_).subspan(filled, buffer_.size() - filled - 1));
      ended_ = added == 0;
      filled += added;
    }
  } catch (const DamagedInput& damage) {
    fail_for_good(damage.cause());
  }
  buffer_[filled] = '\0';
  end_ = cursor_ + filled;
  return filled >= count;
}

void Lexer::skip_to_depth(std::size_t depth) {
  while (depth_ > depth) next();
}

void Lexer::recover() {
  transcribing_ = false;
  while (depth_ > 0) {
    try {
      next();
    } catch (const ScriptError&) {
      continue;  // one error is enough for one command
    }
  }
}

// From here on there is only the end of the input.
void Lexer::fail_for_good(const std::string& cause) {
  buffer_[0] = '\0';
  cursor_ = end_ = buffer_.data();
  ended_ = true;
  depth_ = 0;
  fail(cause);
}

void Lexer::refuse(Position position, const std::string& cause) const { throw Unsupported(name(), position, cause); }

void Lexer::start_transcript() {
  transcribing_ = true;
  transcript_.clear();
  transcribe();
}

std::string Lexer::finish_transcript() {
  transcribing_ = false;
  return std::move(transcript_);
}

void Lexer::transcribe() {
  if (!transcript_.empty() && transcript_.back() != '(' && token_.kind != TokenKind::kClose) transcript_ += ' ';
  const std::string_view bar = token_.quoted ? "|" : "";
  transcript_.append(bar).append(token_.text).append(bar);
}

void Lexer::fail(Position position, const std::string& cause) const { throw ScriptError(name(), position, cause); }

void Lexer::fail_expecting(const char* what) const {
  fail(std::string("expected ") + what + ", found " +
       (token_.kind == TokenKind::kEnd ? "the end of the input" : cite(token_.text)));
}

}  // namespace localsmt::engine
