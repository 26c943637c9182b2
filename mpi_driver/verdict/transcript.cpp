#include "verdict/transcript.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace localsmt::batch {
namespace {

constexpr std::size_t kCandidates = 4;
constexpr int kDeepestObject = 32;

}  // namespace

void StreamLog::append(std::string_view text) {
  size_ += text.size();
  const std::size_t for_head = std::min(text.size(), kEachEnd - head_.size());
  head_ += text.substr(0, for_head);
  tail_ += text.substr(for_head);
  if (tail_.size() > 2 * kEachEnd) tail_.erase(0, tail_.size() - kEachEnd);
}

std::string StreamLog::text() const {
  if (size_ <= 2 * kEachEnd) return head_ + tail_;
  return fmt::format("{}\n--- {} bytes left out ---\n{}", head_, size_ - 2 * kEachEnd,
                     std::string_view(tail_).substr(tail_.size() - kEachEnd));
}

void StatisticsReader::feed(std::string_view text) {
  while (!text.empty()) {
    if (at_line_start_ && text[0] == '{') give_up();  // on one that was never closed
    std::size_t length = 1;
    if (!object_.empty() || (at_line_start_ && text[0] == '{')) {
      take(text[0]);
    } else {
      length = std::min(text.find('{', 1), text.size());
      other_.append(text.substr(0, length));
    }
    at_line_start_ = text[length - 1] == '\n';
    text.remove_prefix(length);
  }
}

void StatisticsReader::take(char character) {
  object_ += character;
  if (in_string_) {
    if (!std::exchange(escaped_, false)) {
      escaped_ = character == '\\';
      in_string_ = character != '"';
    }
  } else if (character == '"') {
    in_string_ = true;
  } else if (character == '{' || character == '[') {
    ++depth_;
  } else if ((character == '}' || character == ']') && --depth_ == 0) {
    candidates_.push_back(std::exchange(object_, {}));
    if (candidates_.size() > kCandidates) candidates_.pop_front();
  }
  if (object_.size() > kLongestObject || depth_ > kDeepestObject) give_up();
}

void StatisticsReader::give_up() {
  other_.append(std::exchange(object_, {}));
  depth_ = 0;
  in_string_ = escaped_ = false;
}

std::optional<Statistics> StatisticsReader::statistics() const {
  for (auto candidate = candidates_.rbegin(); candidate != candidates_.rend(); ++candidate) {
    if (std::optional<Statistics> found = parse_statistics(*candidate)) return found;
  }
  return std::nullopt;
}

void Transcript::append(Stream stream, std::string_view text) {
  Kept& kept = stream == Stream::kOutput ? output_ : errors_;
  if (keep_log_) kept.log.append(text);
  kept.reader.feed(text);
}

std::string Transcript::log() const {
  std::string text = output_.log.text();
  const std::string errors = errors_.log.text();
  if (errors.empty()) return text;
  if (!text.empty() && text.back() != '\n') text += '\n';
  return text + "--- standard error ---\n" + errors;
}

std::optional<Statistics> Transcript::statistics() const {
  std::optional<Statistics> found = errors_.reader.statistics();
  return found ? found : output_.reader.statistics();
}

}  // namespace localsmt::batch
