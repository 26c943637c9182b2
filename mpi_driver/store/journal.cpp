#include "store/journal.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <iterator>

#include "store/journal_line.h"
#include "store/run_index.h"

namespace localsmt::batch {
namespace {

constexpr std::chrono::milliseconds kSyncPeriod{500};

void add_if_planned(JournalEntry entry, const Campaign& campaign, KeepStatistics statistics, RunIndex& runs) {
  const auto instance = campaign.find_instance(entry.instance);
  const auto solver = campaign.find_solver(entry.solver);
  if (!instance || !solver || campaign.instances[*instance].checksum != entry.checksum) return;
  if (entry.run.round < campaign.solvers[*solver].first_round) return;
  if (entry.run.cutoff_s == 0)
    entry.run.cutoff_s = campaign.settings.first_cutoff_s.value_or(campaign.settings.cutoff_s);
  if (statistics == KeepStatistics::kNo) std::string().swap(entry.run.statistics);
  entry.run.instance = *instance;
  entry.run.solver = *solver;
  runs.put(std::move(entry.run));
}

void set_aside_short_timeouts(Campaign& campaign) {
  const auto is_short = [&](const RunRecord& run) {
    return run.result == Result::kTimeout && run.cutoff_s < campaign.settings.cutoff_s;
  };
  std::copy_if(campaign.runs.begin(), campaign.runs.end(), std::back_inserter(campaign.cut_short), is_short);
  std::erase_if(campaign.runs, is_short);
}

}  // namespace

void read_journal(const std::filesystem::path& folder, Campaign& campaign, KeepStatistics statistics) {
  const std::filesystem::path path = folder / kJournalFile;
  campaign.runs.clear();
  campaign.cut_short.clear();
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
        add_if_planned(std::move(*entry), campaign, statistics, runs);
      } else {
        intact = false;
      }
      start = end;
    }
    if (!intact && damaged++ == 0) first_damaged = number;
  }
  if (in.bad()) throw_file_error(path, "read");
  set_aside_short_timeouts(campaign);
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
