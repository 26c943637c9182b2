#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace localsmt::engine {

// Both count from 1; a column counts characters.
struct Position {
  std::uint32_t line = 1;
  std::uint32_t column = 1;
};

inline std::string locate(const std::string& file, Position position) {
  return file + ":" + std::to_string(position.line) + ":" + std::to_string(position.column);
}

// The message is "FILE:LINE:COLUMN: what is wrong".
class ScriptError : public std::runtime_error {
 public:
  ScriptError(const std::string& file, Position position, const std::string& cause)
      : std::runtime_error(locate(file, position) + ": " + cause) {}
};

// A piece of the input, short enough for a message.
inline std::string cite(std::string_view text) {
  constexpr std::size_t kLongest = 80;
  return std::string(1, '\'').append(text.substr(0, kLongest)).append(text.size() > kLongest ? "...'" : "'");
}

// The text may be well formed, but it lies outside integer arithmetic.
class Unsupported : public ScriptError {
 public:
  // With `names_declaration`, the cause says which declaration is to blame.
  Unsupported(const std::string& file, Position position, const std::string& cause, bool names_declaration = false)
      : ScriptError(file, position, cause), length_(cause.size()), names_declaration_(names_declaration) {}

  std::string cause() const {
    const std::string_view message = what();
    return std::string(message.substr(message.size() - length_));
  }
  // The reason to refuse `name`, in whose declaration this was met.
  std::string cause_for(std::string_view name) const {
    return names_declaration_ ? cause() : cause() + ", in the declaration of " + cite(name);
  }

 private:
  std::size_t length_;
  bool names_declaration_;
};

}  // namespace localsmt::engine
