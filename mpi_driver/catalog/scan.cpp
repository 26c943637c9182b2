#include "catalog/scan.h"

#include <sys/stat.h>
#include <zlib.h>

#include <array>
#include <ctime>
#include <string_view>

#include "catalog/skimmer.h"
#include "io/text_input.h"
#include "published/published.h"
#include "store/text.h"

namespace localsmt::batch {
namespace {

// The text's length and CRC-32, side by side; 0 if reading fails or `go_on` declines.
std::uint64_t read_through(const std::string& path, const std::function<bool(std::string_view)>& go_on) {
  try {
    engine::TextInput input = engine::TextInput::from_file(path);
    std::array<char, 1 << 16> buffer;
    std::uint64_t length = 1;
    uLong crc = 0;
    while (const std::size_t count = input.read(buffer)) {
      if (!go_on({buffer.data(), count})) return 0;
      crc = crc32_z(crc, reinterpret_cast<const Bytef*>(buffer.data()), count);
      length += count;
    }
    return length << 32 | crc;
  } catch (const engine::InputError&) {
    return 0;
  }
}

bool declares_bool(const CommandOutline& command) {
  const auto& words = command.words;
  return words.size() == 3 && words[2] == "Bool" && !command.has_inner_words &&
         (words[0] == "declare-fun" || words[0] == "declare-const");
}

}  // namespace

std::uint64_t file_stamp(const std::string& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0 || status.st_ctim.tv_sec >= std::time(nullptr) - 1) return 0;
  std::uint64_t stamp = status.st_ino;
  for (const std::int64_t part :
       {status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec, status.st_ctim.tv_sec, status.st_ctim.tv_nsec}) {
    stamp = stamp * 0x9e3779b97f4a7c15 + part;
  }
  return stamp;
}

std::uint64_t text_checksum(const std::string& path) {
  return read_through(path, [](std::string_view) { return true; });
}

void scan(const std::string& path, Instance& instance, const std::function<bool(Status)>& wanted) {
  bool status_known = false;
  bool class_known = find_published(instance.logic, instance.family) != nullptr;
  Skimmer skimmer([&](const CommandOutline& command) {
    const auto& words = command.words;
    if (!status_known && words.size() == 3 && words[0] == "set-info" && words[1] == ":status") {
      instance.expected = parse_status(words[2]).value_or(Status::kUnknown);
      status_known = true;
    }
    if (words[0].starts_with("check-sat")) status_known = true;  // a later header is about a later query
    if (instance.logic.empty() && words.size() == 2 && words[0] == "set-logic") instance.logic = valid_utf8(words[1]);
    if (!class_known && declares_bool(command)) instance.declares_bool = class_known = true;
  });
  instance.checksum = read_through(path, [&](std::string_view text) {
    if (!status_known || !class_known) skimmer.feed(text);
    return !status_known || !class_known || wanted(instance.expected);
  });
  if (instance.logic.empty()) instance.logic = "unknown";
}

}  // namespace localsmt::batch
