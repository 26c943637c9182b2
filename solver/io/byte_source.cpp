#include "io/byte_source.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

namespace localsmt::engine {
namespace {

std::string describe(int error) { return std::generic_category().message(error); }

class DescriptorSource : public ByteSource {
 public:
  DescriptorSource(int descriptor, bool owned, std::string name)
      : descriptor_(descriptor), owned_(owned), name_(std::move(name)) {}
  DescriptorSource(const DescriptorSource&) = delete;
  DescriptorSource& operator=(const DescriptorSource&) = delete;
  ~DescriptorSource() override {
    if (owned_) close(descriptor_);
  }

  std::size_t read(std::span<char> buffer) override {
    for (;;) {
      const ssize_t count = ::read(descriptor_, buffer.data(), buffer.size());
      if (count >= 0) return static_cast<std::size_t>(count);
      if (errno == EAGAIN) {
        // Some parents hand down a pipe in non-blocking mode.
        pollfd readable{descriptor_, POLLIN, 0};
        poll(&readable, 1, -1);
      } else if (errno != EINTR) {
        throw InputError(name_, describe(errno));
      }
    }
  }

 private:
  int descriptor_;
  bool owned_;
  std::string name_;
};

class StringSource : public ByteSource {
 public:
  explicit StringSource(std::string bytes) : bytes_(std::move(bytes)) {}

  std::size_t read(std::span<char> buffer) override {
    const std::size_t count = bytes_.copy(buffer.data(), buffer.size(), position_);
    position_ += count;
    return count;
  }

 private:
  std::string bytes_;
  std::size_t position_ = 0;
};

}  // namespace

std::unique_ptr<ByteSource> open_file(const std::string& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) throw InputError(path, describe(errno));
  auto source = std::make_unique<DescriptorSource>(descriptor, true, path);
  struct stat status {};
  if (fstat(descriptor, &status) == 0 && S_ISDIR(status.st_mode)) throw InputError(path, describe(EISDIR));
  return source;
}

std::unique_ptr<ByteSource> open_standard_input() {
  return std::make_unique<DescriptorSource>(STDIN_FILENO, false, "<stdin>");
}

std::unique_ptr<ByteSource> open_string(std::string bytes) { return std::make_unique<StringSource>(std::move(bytes)); }

bool PeekableSource::starts_with(std::string_view pattern) {
  for (std::size_t position = 0; position < pattern.size(); ++position) {
    if (position == head_.size()) {
      std::array<char, 16> more{};
      const std::size_t count = ended_ ? 0 : source_->read(more);
      ended_ = count == 0;
      if (ended_) return false;
      head_.append(more.data(), count);
    }
    if (pattern[position] != '?' && pattern[position] != head_[position]) return false;
  }
  return true;
}

std::size_t PeekableSource::read(std::span<char> buffer) {
  if (head_.empty()) return ended_ ? 0 : source_->read(buffer);
  const std::size_t count = head_.copy(buffer.data(), buffer.size());
  skip(count);
  return count;
}

}  // namespace localsmt::engine
