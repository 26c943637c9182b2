#include "verdict/scratch.h"

#include <fcntl.h>

#include <array>
#include <cstdlib>
#include <optional>
#include <string>

#include "catalog/skimmer.h"
#include "io/text_input.h"

namespace localsmt::batch {

Scratch::~Scratch() {
  std::error_code ignored;
  if (!folder_.empty()) std::filesystem::remove_all(folder_, ignored);
}

std::filesystem::path Scratch::file(const std::filesystem::path& name) {
  if (folder_.empty()) {
    const char* variable = std::getenv("TMPDIR");
    const auto parent = std::filesystem::absolute(variable != nullptr && *variable != 0 ? variable : "/tmp");
    std::string pattern = parent / "localsmt-XXXXXX";
    if (::mkdtemp(pattern.data()) == nullptr) throw_file_error(parent, "make a temporary folder (set TMPDIR)");
    folder_ = pattern;
  }
  return folder_ / name;
}

void ModelSpool::append(std::string_view text) {
  size_ += text.size();
  if (overflowed()) return;
  if (!file_.is_open()) {
    path_ = scratch_.file("model");
    file_ = open_descriptor(path_, O_WRONLY | O_CREAT | O_TRUNC);
  }
  if (!write_all(file_.get(), text)) throw_file_error(path_, "write");
}

void copy_script(const std::filesystem::path& from, const std::filesystem::path& to, bool request_model) {
  engine::TextInput input = engine::TextInput::from_file(from);
  const Descriptor out = open_descriptor(to, O_WRONLY | O_CREAT | O_TRUNC);
  const auto write = [&](std::string_view text) {
    if (!write_all(out.get(), text)) throw_file_error(to, "write");
  };
  std::optional<std::uint64_t> query_end;
  Skimmer skimmer([&](const CommandOutline& command) {
    if (!query_end && command.words[0] == "check-sat") query_end = command.end;
  });

  if (request_model) write("(set-option :produce-models true) ");  // on the same line, so that line numbers hold
  std::array<char, 1 << 16> buffer;
  std::uint64_t offset = 0;
  for (std::size_t count = input.read(buffer); count != 0; offset += count, count = input.read(buffer)) {
    std::string_view text(buffer.data(), count);
    if (request_model && !query_end) {
      skimmer.feed(text);
      if (query_end) {
        write(text.substr(0, *query_end - offset));
        write(" (get-model)");
        text.remove_prefix(*query_end - offset);
      }
    }
    write(text);
  }
}

}  // namespace localsmt::batch
