#include "store/folder_lock.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sysexits.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <stdexcept>
#include <string_view>
#include <thread>

#include "store/journal.h"

namespace localsmt::batch {
namespace {

constexpr int kBeatsPerPatience = 10;
constexpr int kLockAttempts = 20;
constexpr std::chrono::milliseconds kLockPause{50};
constexpr std::string_view kStartLabel = ", start ";
constexpr std::string_view kBeatLabel = ", beat ";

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

bool is_earlier_start(const std::string& claim, const std::string& start) {
  const std::size_t slash = start.rfind('/');
  if (slash == std::string::npos) return false;
  const std::string job = std::string(kStartLabel) + start.substr(0, slash + 1);
  const std::size_t found = claim.find(job);
  return found != std::string::npos &&
         std::strtoull(&claim[found + job.size()], nullptr, 10) < std::strtoull(&start[slash + 1], nullptr, 10);
}

void replace_with_copy(const std::filesystem::path& path) {
  std::ifstream in(path, std::ios::binary);
  if (!in && errno == ENOENT) return;
  if (!in) throw_file_error(path, "read");
  write_whole_file(path, [&](std::ostream& out) {
    std::string block(1 << 16, 0);
    while (in.read(block.data(), std::ssize(block)).gcount() > 0) out.write(block.data(), in.gcount());
    if (in.bad()) throw_file_error(path, "read");
  });
}

}  // namespace

FolderLock::FolderLock(const std::filesystem::path& folder, std::string host, std::chrono::milliseconds patience)
    : path_(folder / kLockFile),
      host_(std::move(host)),
      period_(patience / kBeatsPerPatience),
      file_(open_descriptor(path_, O_RDWR | O_CREAT)) {
  if (const char* start = std::getenv("LOCALSMT_START")) start_ = start;
  const auto refuse = [&] {
    const std::string holder = read_claim();
    throw std::runtime_error(fmt::format("{}: another campaign is running in this folder ({})", folder.string(),
                                         holder.substr(0, holder.find(kBeatLabel))));
  };
  const Lock lock = take_lock(file_.get());
  const std::string claim = read_claim();
  const bool is_claimed = claim.find(kBeatLabel) != std::string::npos;
  const bool died_here = lock == Lock::kTaken && claim.starts_with(host_ + ", ");
  const bool is_contested = lock == Lock::kBusy || (is_claimed && !died_here);
  if (is_contested) {
    if (!is_earlier_start(claim, start_) && !stays_unchanged(claim)) refuse();
    take_over();
  }
  if (!is_current()) refuse();
  if (!write_claim()) throw_file_error(path_, "write");
  ticker_.emplace(period_, [this] {
    confirm();
    write_claim();
  });
  if (is_contested) replace_with_copy(folder / kJournalFile);
}

// The file stays: removing it would let two masters lock two different files.
FolderLock::~FolderLock() {
  ticker_.reset();
  [[maybe_unused]] const int ignored = ::ftruncate(file_.get(), 0);
}

void FolderLock::confirm() const {
  if (is_current()) return;
  write_all(STDERR_FILENO, fmt::format("localsmt-batch: {}: another master has taken over, so the one on {} exits\n",
                                       path_.parent_path().string(), host_));
  ::_exit(EX_TEMPFAIL);
}

// A path that cannot be opened is no sign of a successor.
bool FolderLock::is_current() const {
  const Descriptor named(::open(path_.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat theirs {};
  struct stat ours {};
  if (!named.is_open() || ::fstat(named.get(), &theirs) != 0) return true;
  return ::fstat(file_.get(), &ours) == 0 ? ours.st_ino == theirs.st_ino : errno != ESTALE;
}

bool FolderLock::stays_unchanged(const std::string& claim) const {
  for (int waited = 0; waited < kBeatsPerPatience; ++waited) {
    std::this_thread::sleep_for(period_);
    if (const std::string later = read_claim(); !later.empty() && later != claim) return false;
  }
  return true;
}

void FolderLock::take_over() {
  write_whole_file(path_, "");
  file_ = open_descriptor(path_, O_RDWR);
  if (take_lock(file_.get()) == Lock::kBusy) {
    throw std::runtime_error(
        fmt::format("{}: another campaign is running in this folder", path_.parent_path().string()));
  }
  // Time for a predecessor that still lives to notice, so that the copy of the journal lacks none of its lines.
  std::this_thread::sleep_for(period_ * 3 / 2);
}

// NFS shows another node's writes only to a fresh open.
std::string FolderLock::read_claim() const {
  std::ifstream in(path_);
  std::string claim;
  std::getline(in, claim);
  return claim;
}

bool FolderLock::write_claim() {
  const std::string claim = fmt::format("{}, process {}{}{}{}{}\n", host_, ::getpid(),
                                        start_.empty() ? std::string_view() : kStartLabel, start_, kBeatLabel, ++beat_);
  const bool written = ::pwrite(file_.get(), claim.data(), claim.size(), 0) == std::ssize(claim);
  if (written && beat_ > 1) ::fdatasync(file_.get());
  return written;
}

}  // namespace localsmt::batch
