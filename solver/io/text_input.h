// The one place where files are opened for reading. Whatever the compression, the encoding and the line ends, what
// comes out is plain text with `\n` line ends. Every failure is an InputError that names the file.
#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "io/byte_source.h"

namespace localsmt::engine {

class TextInput {
 public:
  static TextInput from_file(const std::filesystem::path& path);
  static TextInput from_standard_input();
  static TextInput from_string(std::string bytes, std::string name = "<string>");
  TextInput(std::unique_ptr<ByteSource> bytes, std::string name) : source_(std::move(bytes)), name_(std::move(name)) {}

  // Fills a part of `buffer`, which is not empty, and waits for no more than one character. 0 means the end.
  std::size_t read(std::span<char> buffer);
  const std::string& name() const { return name_; }

 private:
  std::size_t unify_line_ends(std::span<char> text);

  std::unique_ptr<ByteSource> source_;
  std::string name_;
  bool recognized_ = false;
  bool after_return_ = false;
};

std::string read_text(TextInput input);
std::string read_text(const std::filesystem::path& path);

// Every line, blank ones too, without its line end.
std::vector<std::string> read_lines(const std::filesystem::path& path);

// Judged by content.
bool is_compressed(const std::filesystem::path& path);

// Writes the plain text of `from` to `to`.
void unpack(const std::filesystem::path& from, const std::filesystem::path& to);

}  // namespace localsmt::engine
