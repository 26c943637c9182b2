#include "io/text_input.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <system_error>
#include <utility>

#include "io/decode.h"
#include "io/decompress.h"

namespace localsmt::engine {
namespace {

void for_each_chunk(TextInput input, const auto& consume) {
  std::vector<char> buffer(std::size_t{1} << 16);
  while (const std::size_t count = input.read(buffer)) consume(std::string_view(buffer.data(), count));
}

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

}  // namespace

TextInput TextInput::from_file(const std::filesystem::path& path) { return {open_file(path.string()), path.string()}; }

TextInput TextInput::from_standard_input() { return {open_standard_input(), "<stdin>"}; }

TextInput TextInput::from_string(std::string bytes, std::string name) {
  return {open_string(std::move(bytes)), std::move(name)};
}

std::size_t TextInput::read(std::span<char> buffer) {
  if (!recognized_) {
    auto bytes = std::make_unique<PeekableSource>(std::exchange(source_, open_string("")));
    const Compression compression = detect_compression(*bytes);
    source_ = decode(decompress(std::move(bytes), compression, name_), name_);
    recognized_ = true;
  }
  while (const std::size_t count = source_->read(buffer)) {
    if (const std::size_t kept = unify_line_ends(buffer.first(count))) return kept;
  }
  return 0;
}

// A `\r` becomes `\n` at once, and a `\n` after it is dropped: waiting to see what follows would stall a pipe.
std::size_t TextInput::unify_line_ends(std::span<char> text) {
  if (!after_return_ && std::memchr(text.data(), '\r', text.size()) == nullptr) return text.size();
  std::size_t kept = 0;
  for (const char character : text) {
    if (character != '\n' || !after_return_) text[kept++] = character == '\r' ? '\n' : character;
    after_return_ = character == '\r';
  }
  return kept;
}

std::string read_text(TextInput input) {
  std::string text;
  for_each_chunk(std::move(input), [&](std::string_view chunk) { text += chunk; });
  return text;
}

std::string read_text(const std::filesystem::path& path) { return read_text(TextInput::from_file(path)); }

std::vector<std::string> read_lines(const std::filesystem::path& path) {
  const std::string text = read_text(path);
  std::vector<std::string> lines;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    lines.push_back(text.substr(start, end - start));
    start = end + 1;
  }
  return lines;
}

bool is_compressed(const std::filesystem::path& path) {
  PeekableSource bytes(open_file(path.string()));
  return detect_compression(bytes) != Compression::kNone;
}

void unpack(const std::filesystem::path& from, const std::filesystem::path& to) {
  TextInput input = TextInput::from_file(from);
  const auto require = [&](bool succeeded) {
    if (!succeeded) throw InputError(to.string(), "cannot write: " + std::generic_category().message(errno));
  };
  std::unique_ptr<std::FILE, CloseFile> file(std::fopen(to.c_str(), "we"));
  require(file != nullptr);
  for_each_chunk(std::move(input), [&](std::string_view chunk) {
    require(std::fwrite(chunk.data(), 1, chunk.size(), file.get()) == chunk.size());
  });
  require(std::fclose(file.release()) == 0);
}

}  // namespace localsmt::engine
