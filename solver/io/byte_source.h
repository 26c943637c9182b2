// Streams of bytes, stacked by TextInput: file, then decompression, then decoding.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace localsmt::engine {

// A file that cannot be opened, read or written. The message is "PATH: cause".
class InputError : public std::runtime_error {
 public:
  InputError(const std::string& name, const std::string& cause)
      : std::runtime_error(name + ": " + cause), cause_length_(cause.size()) {}
  std::string cause() const {
    const std::string_view message = what();
    return std::string(message.substr(message.size() - cause_length_));
  }

 private:
  std::size_t cause_length_;
};

// A file that could be read, but whose compression or encoding is damaged or cut short.
class DamagedInput : public InputError {
 public:
  using InputError::InputError;
};

class ByteSource {
 public:
  virtual ~ByteSource() = default;
  // Fills a part of `buffer`, which is not empty, and waits for no more than one byte. 0 means the end.
  virtual std::size_t read(std::span<char> buffer) = 0;
};

std::unique_ptr<ByteSource> open_file(const std::string& path);
std::unique_ptr<ByteSource> open_standard_input();
std::unique_ptr<ByteSource> open_string(std::string bytes);

// Lets the first bytes of a source be looked at before they are read.
class PeekableSource : public ByteSource {
 public:
  explicit PeekableSource(std::unique_ptr<ByteSource> source) : source_(std::move(source)) {}
  // Reads no further than the first byte that differs, so a pipe never waits for bytes that its writer holds back.
  // A `?` in `pattern` matches any byte.
  bool starts_with(std::string_view pattern);
  // Drops bytes that starts_with has matched.
  void skip(std::size_t count) { head_.erase(0, count); }
  std::size_t read(std::span<char> buffer) override;

 private:
  std::unique_ptr<ByteSource> source_;
  std::string head_;
  bool ended_ = false;
};

}  // namespace localsmt::engine
