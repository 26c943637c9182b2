#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace localsmt::batch {

// The last bytes of a stream of any length.
class Tail {
 public:
  static constexpr std::size_t kCapacity = 500;

  void append(std::string_view bytes) {
    cut_ = cut_ || text_.size() + bytes.size() > kCapacity;
    text_ += bytes.substr(bytes.size() - std::min(bytes.size(), kCapacity));
    text_.erase(0, text_.size() - std::min(text_.size(), kCapacity));
  }
  std::string text() const { return cut_ ? "..." + text_ : text_; }

 private:
  std::string text_;
  bool cut_ = false;
};

}  // namespace localsmt::batch
