#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "store/campaign_file.h"
#include "store/folder_lock.h"
#include "store/journal.h"
#include "store/load_campaign.h"
#include "store/text.h"
#include "support/folder.h"

namespace localsmt::batch {
namespace {

using namespace std::chrono_literals;

constexpr std::uint32_t kInstances = 12;

class Store : public ::testing::Test {
 protected:
  void SetUp() override {
    campaign.settings = {2.5, 1 << 30};
    campaign.seeds = {7};
    campaign.solvers = {{"a \"b\"\n", "solve {file}", "1.0", "sha256:00"}};
    for (std::uint32_t index = 0; index < kInstances; ++index) {
      campaign.instances.push_back({"set/ü" + std::to_string(10 + index), "QF_LIA", "set", true, true, Status::kSat,
                                    0xffffffff00000000 + index, 1});
    }
    write_campaign_file(folder.path(), campaign);
    JournalWriter journal(folder.path());
    for (std::uint32_t index = 0; index < kInstances; ++index) journal.append(campaign, run(index, Result::kCrash));
  }

  static RunRecord run(std::uint32_t instance, Result result) {
    return {instance, 0, 7, result, ModelCheck::kNone, 1, 0.25, 0.5, 3, "node", std::string("one\ntwo\0\033", 9)};
  }

  Folder folder;
  Campaign campaign;
};

TEST_F(Store, ReadsBackWhatItWrote) {
  const Campaign loaded = load_campaign(folder.path());
  EXPECT_TRUE(loaded.complete());
  EXPECT_TRUE(loaded.warnings.empty());
  EXPECT_EQ(loaded.settings.cutoff_s, 2.5);
  EXPECT_EQ(loaded.settings.memory_bytes, 1U << 30);
  EXPECT_EQ(loaded.solvers.at(0).name, campaign.solvers[0].name);
  EXPECT_EQ(loaded.instances.at(3).checksum, campaign.instances[3].checksum);
  EXPECT_EQ(loaded.runs.at(3).reason, run(3, Result::kCrash).reason);
  EXPECT_EQ(loaded.runs.at(3).wall_s, 0.5);
}

TEST_F(Store, TheLastLineOfARunCounts) {
  JournalWriter(folder.path()).append(campaign, run(2, Result::kSat));
  const Campaign loaded = load_campaign(folder.path());
  ASSERT_EQ(loaded.runs.size(), kInstances);
  EXPECT_EQ(loaded.runs[2].result, Result::kSat);
}

TEST_F(Store, RunsOnOtherContentDoNotCount) {
  ++campaign.instances[0].checksum;
  write_campaign_file(folder.path(), campaign);
  EXPECT_EQ(load_campaign(folder.path()).runs.size(), kInstances - 1);
}

TEST_F(Store, ATornLastLineCostsOnlyItself) {
  const std::string journal = folder.read(kJournalFile);
  folder.write(kJournalFile, journal.substr(0, journal.size() - 30));
  EXPECT_EQ(load_campaign(folder.path()).runs.size(), kInstances - 1);
  JournalWriter(folder.path()).append(campaign, run(kInstances - 1, Result::kSat));
  const Campaign loaded = load_campaign(folder.path());
  EXPECT_TRUE(loaded.complete());
  EXPECT_TRUE(has(loaded.warnings.at(0), "1 damaged line, from line 12"));
}

TEST_F(Store, ZeroBytesCostExactlyTheRecordsThatTheyTouch) {
  const std::string journal = folder.read(kJournalFile);
  const std::size_t line = journal.size() / kInstances;
  std::mt19937 random(1);
  for (int trial = 0; trial < 300; ++trial) {
    const std::size_t start = trial < 4 ? line - 1 + trial / 2 : random() % journal.size();
    const std::size_t end = std::min(journal.size(), start + (trial < 4 ? 1 + trial % 2 * line : 1 + random() % 600));
    folder.write(kJournalFile, std::string(journal).replace(start, end - start, end - start, '\0'));
    std::size_t untouched = 0;
    for (std::size_t first = 0; first < journal.size(); first += line) {
      if (end <= first || start >= first + line - 1) ++untouched;
    }
    const Campaign loaded = load_campaign(folder.path());
    ASSERT_EQ(loaded.runs.size(), untouched) << start << ".." << end;
    ASSERT_EQ(loaded.warnings.size(), 1U);
  }
}

TEST_F(Store, AChangedFigureIsNoticed) {
  std::string journal = folder.read(kJournalFile);
  folder.write(kJournalFile, journal.replace(journal.find("0.5000"), 3, "0.1"));
  EXPECT_EQ(load_campaign(folder.path()).runs.size(), kInstances - 1);
}

TEST_F(Store, NamesTheFileThatItCannotRead) {
  const auto failure = [&] { return failure_of([&] { load_campaign(folder.path()); }); };
  folder.write(kCampaignFile, R"({"format_version": 3, "instances": [{}]})");
  EXPECT_PRED2(has, failure(), "format version is 3");
  folder.write(kCampaignFile, R"({"format_version": 1, "inst)");
  EXPECT_PRED2(has, failure(), folder / kCampaignFile);
}

TEST_F(Store, AFullDiskIsAnError) {
  std::filesystem::remove(folder / kJournalFile);
  std::filesystem::create_symlink("/dev/full", folder / kJournalFile);
  JournalWriter journal(folder.path());
  EXPECT_PRED2(has, failure_of([&] { journal.append(campaign, run(0, Result::kSat)); }), "No space left");
}

TEST(FormatVersion1, StillOpens) {
  const Campaign campaign = load_campaign(LOCALSMT_SOURCE_DIR "/tests/support/fixtures/format-1/campaign");
  EXPECT_TRUE(campaign.complete());
  EXPECT_TRUE(campaign.warnings.empty());
  EXPECT_EQ(campaign.runs.size(), 12U);
  const auto count = [&](Result result) {
    return std::count_if(campaign.runs.begin(), campaign.runs.end(),
                         [&](const RunRecord& run) { return run.result == result; });
  };
  EXPECT_EQ(count(Result::kSat), 2);
  EXPECT_EQ(count(Result::kUnsat), 2);
  EXPECT_EQ(count(Result::kError), 2);
  EXPECT_EQ(count(Result::kCrash), 6);
  EXPECT_EQ(campaign.instances.at(0).name, "QF_IDL/tiny/cycle.smt2");
}

TEST(FolderLock, RefusesASecondMasterUntilTheFirstIsGone) {
  const Folder folder;
  const auto failure = [&] { return failure_of([&] { const FolderLock second(folder.path(), "here"); }); };
  {
    const FolderLock first(folder.path(), "here");
    EXPECT_PRED2(has, failure(), "another campaign is running");
  }
  EXPECT_EQ(failure(), "");
}

TEST(FolderLock, TellsAStaleClaimOfAnotherHostFromALiveOne) {
  const Folder folder;
  int beat = 0;
  const auto claim = [&] { folder.write(kLockFile, "there, process 5, beat " + std::to_string(++beat) + "\n"); };
  const auto failure = [&](auto patience) {
    return failure_of([&] { const FolderLock lock(folder.path(), "here", patience); });
  };
  claim();
  EXPECT_EQ(failure(50ms), "");
  // Without a file lock, as on a file system whose locks stay within a node.
  const Ticker other_master(20ms, [&] { std::fstream(folder / kLockFile) << "there, process 5, beat " << ++beat; });
  while (folder.read(kLockFile).empty()) std::this_thread::sleep_for(5ms);
  EXPECT_PRED2(has, failure(3000ms), "there, process 5");
}

TEST(Text, SpellsOutWhatIsNotUtf8) {
  EXPECT_EQ(valid_utf8("aü€"), "aü€");
  EXPECT_EQ(valid_utf8("\xfc.\xc0\x80\xed\xa0\x80\xe2\x82"), R"(\xfc.\xc0\x80\xed\xa0\x80\xe2\x82)");
}

}  // namespace
}  // namespace localsmt::batch
