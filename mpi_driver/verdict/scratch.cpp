#include "verdict/scratch.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <optional>
#include <string>

#include "catalog/skimmer.h"
#include "io/text_input.h"

namespace localsmt::batch {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kLeastRoom = 64 << 10;

void unlock(const fs::path& folder) {
  std::error_code error;
  fs::permissions(folder, fs::perms::owner_all, error);
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
    if (std::error_code ignored; fs::is_directory(entry->symlink_status(ignored))) unlock(entry->path());
  }
}

// A solver may leave folders that nobody may enter.
void remove_tree(const fs::path& folder) {
  std::error_code error;
  fs::remove_all(folder, error);
  if (!error) return;
  unlock(folder);
  fs::remove_all(folder, error);
}

fs::path temporary_folder() {
  const char* variable = std::getenv("TMPDIR");
  return fs::absolute(variable != nullptr && *variable != 0 ? variable : "/tmp");
}

// It differs by host, since hosts that share a folder may not see each other's locks.
std::string name_prefix() {
  utsname system{};
  ::uname(&system);
  return fmt::format("localsmt-run-{:08x}-", std::hash<std::string_view>()(system.nodename) & 0xffffffffU);
}

Descriptor open_folder(const fs::path& path) {
  return Descriptor(::open(path.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC));
}

}  // namespace

void Scratch::remove_abandoned() {
  const std::string prefix = name_prefix();
  std::error_code error;
  for (fs::directory_iterator entry(temporary_folder(), error), end; !error && entry != end; entry.increment(error)) {
    if (!entry->path().filename().string().starts_with(prefix)) continue;
    const Descriptor folder = open_folder(entry->path());
    struct stat status {};
    if (::fstat(folder.get(), &status) != 0 || status.st_uid != ::geteuid()) continue;
    if (::flock(folder.get(), LOCK_EX | LOCK_NB) == 0) remove_tree(entry->path());
  }
}

Scratch::Scratch() {
  const fs::path parent = temporary_folder();
  // Until it is locked, another runner may take it for abandoned.
  do {
    std::string pattern = parent / (name_prefix() + "XXXXXX");
    if (::mkdtemp(pattern.data()) == nullptr) throw_file_error(parent, "make a temporary folder (set TMPDIR)");
    folder_ = pattern;
    handle_ = open_folder(folder_);
    if (!handle_.is_open() && errno != ENOENT) throw_file_error(folder_, "open");
    while (::flock(handle_.get(), LOCK_EX) != 0 && errno == EINTR) {
    }
  } while (!fs::exists(folder_));
}

Scratch::~Scratch() { remove_tree(folder_); }

fs::path Scratch::file_without_equals(const fs::path& name) const {
  if (folder_.string().find('=') == std::string::npos) return file(name);
  return fmt::format("/proc/{}/fd/{}", ::getpid(), handle_.get()) / name;
}

fs::path Scratch::make_folder(const fs::path& name) const {
  fs::path path = file(name);
  if (::mkdir(path.c_str(), S_IRWXU) == 0) return path;
  remove_tree(path);
  if (::mkdir(path.c_str(), S_IRWXU) != 0)
    throw_file_error(folder_.parent_path(), "make a temporary folder (set TMPDIR)");
  return path;
}

// Only a write tells for sure: there are quotas, and blocks that are reserved for some users.
void Scratch::require_room(bool thorough) const {
  std::error_code error;
  if (!thorough && fs::space(folder_, error).available >= kLeastRoom) return;
  const fs::path probe = file("probe");
  const Descriptor out(::open(probe.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, S_IRUSR | S_IWUSR));
  if (!(out.is_open() && write_all(out.get(), std::string(kLeastRoom, 'x'))) && errno != EFBIG && errno != ENOENT) {
    throw_file_error(folder_.parent_path(), "write to the scratch disk (set TMPDIR)");
  }
  ::unlink(probe.c_str());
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
