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

}  // namespace localsmt::engine
