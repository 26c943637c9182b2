#include "store/journal.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <fstream>

#include "store/journal_line.h"
#include "store/run_index.h"

namespace localsmt::batch {
namespace {

constexpr std::chrono::milliseconds kSyncPeriod{500};

void add_if_planned(JournalEntry entry, const Campaign& campaign, RunIndex& runs) {
  const auto instance = campaign.find_instance(entry.instance);
  const auto solver = campaign.find_solver(entry.solver);
  if (!instance || !solver || campaign.instances[*instance].checksum != entry.checksum) return;
  entry.run.instance = *instance;
  entry.run.solver = *solver;
  runs.put(std::move(entry.run));
}

}  // namespace

void read_journal(const std::filesystem::path& folder, Campaign& campaign) {
  const std::filesystem::path path = folder / kJournalFile;
  campaign.runs.clear();
  RunIndex runs(campaign);
  std::ifstream in(path, std::ios::binary);
  if (!in && errno == ENOENT) return;
  if (!in) throw_file_error(path, "read");
  std::size_t number = 0;
  std::size_t damaged = 0;
  std::size_t first_damaged = 0;
  for (std::string line; std::getline(in, line);) {
    ++number;
    bool intact = line.find('\0') == std::string::npos;
    // A block of zero bytes may have swallowed a line end, with a whole record on either side of it.
    for (std::size_t start = 0; (start = line.find_first_not_of('\0', start)) != std::string::npos;) {
      const std::size_t end = std::min(line.find('\0', start), line.size());
      if (auto entry = parse_journal_line(std::string_view(line).substr(start, end - start))) {
        add_if_planned(std::move(*entry), campaign, runs);
      } else {
        intact = false;
      }
      start = end;
    }
    if (!intact && damaged++ == 0) first_damaged = number;
  }
  if (in.bad()) throw_file_error(path, "read");
  if (damaged > 0) {
    campaign.warnings.push_back(fmt::format("{}: skipped {} damaged line{}, from line {} on", path.string(), damaged,
                                            damaged == 1 ? "" : "s", first_damaged));
  }
}

JournalWriter::JournalWriter(const std::filesystem::path& folder)
    : path_(folder / kJournalFile),
      file_(open_descriptor(path_, O_RDWR | O_CREAT | O_APPEND)),
      ticker_(kSyncPeriod, [this] { sync_if_needed(); }) {
  // A torn last line must not take the next one with it.
  const off_t size = ::lseek(file_.get(), 0, SEEK_END);
  char last = '\n';
  if (size > 0 && ::pread(file_.get(), &last, 1, size - 1) != 1) throw_file_error(path_, "read");
  if (last != '\n' && !write_all(file_.get(), "\n")) throw_file_error(path_, "write");
}

void JournalWriter::append(const Campaign& campaign, const RunRecord& run) {
  throw_if_failed();
  const off_t size = ::lseek(file_.get(), 0, SEEK_END);
  if (!write_all(file_.get(), format_journal_line(campaign, run))) {
    failure_ = errno;
    // Should the half line stay, it is skipped as any torn one.
    [[maybe_unused]] const int ignored = ::ftruncate(file_.get(), size);
  }
  unsynced_ = true;
  throw_if_failed();
}

void JournalWriter::sync() {
  unsynced_ = true;
  sync_if_needed();
  throw_if_failed();
}

void JournalWriter::sync_if_needed() {
  if (unsynced_.exchange(false) && ::fdatasync(file_.get()) != 0 && errno != EINVAL) failure_ = errno;
}

void JournalWriter::throw_if_failed() const {
  if (failure_ == 0) return;
  errno = failure_;
  throw_file_error(path_, "write");
}

}  // namespace localsmt::batch
