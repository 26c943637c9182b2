#include "io/decode.h"

#include <array>
#include <cstdint>

namespace localsmt::engine {
namespace {

using namespace std::string_view_literals;

struct WideEncoding {
  std::string_view start;
  bool start_is_mark;
  std::size_t unit_bytes;
  bool big_endian;
};

// Without a mark, the zero byte of a first ASCII character gives UTF-16 away.
constexpr std::array<WideEncoding, 6> kWideEncodings{{{"\xff\xfe\0\0"sv, true, 4, false},
                                                      {"\0\0\xfe\xff"sv, true, 4, true},
                                                      {"\xff\xfe"sv, true, 2, false},
                                                      {"\xfe\xff"sv, true, 2, true},
                                                      {"?\0?\0"sv, false, 2, false},
                                                      {"\0?\0?"sv, false, 2, true}}};

void append_utf8(std::string& text, std::uint32_t code) {
  if (code < 0x80) return text.push_back(static_cast<char>(code));
  const int trailing = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text.push_back(static_cast<char>((0xff80U >> trailing) | (code >> (6 * trailing))));
  for (int byte = trailing - 1; byte >= 0; --byte)
    text.push_back(static_cast<char>(0x80 | ((code >> (6 * byte)) & 63)));
}

class WideDecoder : public ByteSource {
 public:
  WideDecoder(std::unique_ptr<ByteSource> source, const WideEncoding& encoding, std::string name)
      : source_(std::move(source)), encoding_(encoding), name_(std::move(name)) {}

  std::size_t read(std::span<char> buffer) override {
    while (delivered_ == text_.size()) {
      if (!decode_more()) return 0;
    }
    const std::size_t count = text_.copy(buffer.data(), buffer.size(), delivered_);
    delivered_ += count;
    return count;
  }

 private:
  static constexpr std::uint32_t kReplacement = 0xfffd;

  bool decode_more() {
    text_.clear();
    delivered_ = 0;
    const std::size_t count = source_->read(raw_);
    if (count == 0 && filled_ != 0) {
      throw DamagedInput(name_,
                         "the UTF-" + std::to_string(8 * encoding_.unit_bytes) + " text ends inside a character");
    }
    for (const char raw : std::span(raw_).first(count)) {
      const std::uint32_t byte = static_cast<unsigned char>(raw);
      unit_ = encoding_.big_endian ? unit_ << 8 | byte : unit_ | byte << (8 * filled_);
      if (++filled_ < encoding_.unit_bytes) continue;
      add_unit(unit_);
      unit_ = filled_ = 0;
    }
    return count > 0;
  }

  void add_unit(std::uint32_t unit) {
    const bool high = unit >> 10 == 0xd800 >> 10;
    const bool low = unit >> 10 == 0xdc00 >> 10;
    if (high_surrogate_ != 0) {
      append_utf8(text_, low ? 0x10000 + ((high_surrogate_ & 0x3ff) << 10 | (unit & 0x3ff)) : kReplacement);
      high_surrogate_ = 0;
      if (low) return;
    }
    if (high) {
      high_surrogate_ = unit;
    } else {
      append_utf8(text_, low || unit > 0x10ffff ? kReplacement : unit);
    }
  }

  std::unique_ptr<ByteSource> source_;
  WideEncoding encoding_;
  std::string name_;
  std::array<char, 1 << 14> raw_{};
  std::uint32_t unit_ = 0;
  std::uint32_t filled_ = 0;
  std::uint32_t high_surrogate_ = 0;
  std::string text_;
  std::size_t delivered_ = 0;
};

}  // namespace

std::unique_ptr<ByteSource> decode(std::unique_ptr<ByteSource> bytes, const std::string& name) {
  auto source = std::make_unique<PeekableSource>(std::move(bytes));
  for (const WideEncoding& encoding : kWideEncodings) {
    if (!source->starts_with(encoding.start)) continue;
    if (encoding.start_is_mark) source->skip(encoding.start.size());
    return std::make_unique<WideDecoder>(std::move(source), encoding, name);
  }
  while (source->starts_with("\xef\xbb\xbf")) source->skip(3);
  return source;
}

}  // namespace localsmt::engine
