#include "store/folder_lock.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <stdexcept>
#include <thread>

namespace localsmt::batch {
namespace {

constexpr int kBeatsPerPatience = 10;
constexpr int kLockAttempts = 20;
constexpr std::chrono::milliseconds kLockPause{50};

enum class Lock : std::uint8_t { kTaken, kBusy, kUnsupported };

// Tries for a second, since a master that was just killed may still be dying.
Lock take_lock(int file) {
  for (int attempt = 0; attempt < kLockAttempts; ++attempt) {
    if (::flock(file, LOCK_EX | LOCK_NB) == 0) return Lock::kTaken;
    if (errno != EWOULDBLOCK) return Lock::kUnsupported;
    std::this_thread::sleep_for(kLockPause);
  }
  return Lock::kBusy;
}

}  // namespace

FolderLock::FolderLock(const std::filesystem::path& folder, std::string host, std::chrono::milliseconds patience)
    : path_(folder / kLockFile), host_(std::move(host)), file_(open_descriptor(path_, O_RDWR | O_CREAT)) {
  const Lock lock = take_lock(file_.get());
  const std::string claim = read_claim();
  const std::size_t beat = claim.find(", beat ");
  bool held = lock == Lock::kBusy;
  if (beat != std::string::npos && (lock == Lock::kUnsupported || !claim.starts_with(host_ + ", "))) {
    for (int waited = 0; waited < kBeatsPerPatience && !held; ++waited) {
      std::this_thread::sleep_for(patience / kBeatsPerPatience);
      const std::string later = read_claim();
      held = !later.empty() && later != claim;
    }
  }
  if (held) {
    throw std::runtime_error(
        fmt::format("{}: another campaign is running in this folder ({})", folder.string(), claim.substr(0, beat)));
  }
  if (!write_claim()) throw_file_error(path_, "write");
  ticker_.emplace(patience / kBeatsPerPatience, [this] { write_claim(); });
}

// The file stays: removing it would let two masters lock two different files.
FolderLock::~FolderLock() {
  ticker_.reset();
  [[maybe_unused]] const int ignored = ::ftruncate(file_.get(), 0);
}

// NFS shows another node's writes only to a fresh open.
std::string FolderLock::read_claim() const {
  std::ifstream in(path_);
  std::string claim;
  std::getline(in, claim);
  return claim;
}

bool FolderLock::write_claim() {
  const std::string claim = fmt::format("{}, process {}, beat {}\n", host_, ::getpid(), ++beat_);
  const bool written = ::pwrite(file_.get(), claim.data(), claim.size(), 0) == static_cast<ssize_t>(claim.size());
  if (written && beat_ > 1) ::fdatasync(file_.get());
  return written;
}

}  // namespace localsmt::batch
