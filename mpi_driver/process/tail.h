#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace localsmt::batch {

// The last bytes of a stream of any length, and its first line: a complaint may be followed by a long usage text.
class Tail {
 public:
  static constexpr std::size_t kCapacity = 500;
  static constexpr std::size_t kLongestFirstLine = 160;

  void append(std::string_view bytes) {
    head_ += bytes.substr(0, kLongestFirstLine - head_.size());
    cut_ = cut_ || text_.size() + bytes.size() > kCapacity;
    text_ += bytes.substr(bytes.size() - std::min(bytes.size(), kCapacity));
    text_.erase(0, text_.size() - std::min(text_.size(), kCapacity));
  }
  std::string text() const {
    if (!cut_) return text_;
    const std::size_t line_end = head_.find('\n', head_.find_first_not_of('\n'));
    return head_.substr(0, line_end == std::string::npos ? 0 : line_end + 1) + "..." + text_;
  }

 private:
  std::string head_;
  std::string text_;
  bool cut_ = false;
};

}  // namespace localsmt::batch
