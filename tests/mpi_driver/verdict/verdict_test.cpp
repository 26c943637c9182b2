#include <gtest/gtest.h>

#include "support/folder.h"
#include "verdict/classify.h"
#include "verdict/command.h"
#include "verdict/scratch.h"

namespace localsmt::batch {
namespace {

using Words = std::vector<std::string>;

TEST(Command, SplitsAsAShellWouldAndExpandsNothing) {
  EXPECT_EQ(split_words(R"( a  'b "c' "d\"\e" f\ g '' $HOME;*)"),
            (Words{"a", "b \"c", "d\"\\e", "f g", "", "$HOME;*"}));
  EXPECT_PRED2(has, failure_of([] { split_words("a 'b"); }), "not closed");
}

TEST(Command, FillsInOnce) {
  const Placeholders values{"/a {seed}.smt2", 1200, 1536 << 20, 7};
  EXPECT_EQ(fill_in({"s", "-t{cutoff}", "{memory}/{memory_mb}", "{x}{seed}"}, values),
            (Words{"s", "-t1200", "1536M/1536", "{x}7", "/a {seed}.smt2"}));
  EXPECT_EQ(fill_in({"s", "--in={file}", "-v"}, values), (Words{"s", "--in=/a {seed}.smt2", "-v"}));
}

TEST(Script, AsksForTheModelOfItsFirstQuery) {
  const Folder folder;
  const std::string head = "; (check-sat)\n" + std::string(65515, ' ') + "( check-sat )";
  copy_script(folder.write("in", head + "(check-sat)"), folder / "out", true);
  EXPECT_TRUE(folder.read("out") == "(set-option :produce-models true) " + head + " (get-model)(check-sat)");
}

struct Case {
  const char* output;
  Ending ending;
  int code;
  double wall_s;
  Status expected;
  ModelCheck check;
  Result result;
};

TEST(Classify, FollowsTheRulesHoweverTheOutputIsCut) {
  using enum Ending;
  constexpr auto kAny = Status::kUnknown;
  constexpr auto kValid = ModelCheck::kValid;
  constexpr auto kUnchecked = ModelCheck::kUnchecked;
  const std::vector<Case> cases{
      {"success\r\n sat \r\n(m)", kExited, 10, 1, kAny, kValid, Result::kSat},
      {"sat", kExited, 0, 1, kAny, kUnchecked, Result::kSat},
      {"sat\n(m)", kExited, 0, 1, Status::kUnsat, kValid, Result::kSat},
      {"sat\n", kExited, 0, 1, Status::kUnsat, kUnchecked, Result::kWrong},
      {"sat\n(m)", kExited, 0, 1, Status::kSat, ModelCheck::kInvalid, Result::kWrong},
      {"unsat\n(error \"no model\")", kExited, 1, 1, kAny, kValid, Result::kUnsat},
      {"unsat\n", kExited, 0, 1, Status::kSat, kValid, Result::kWrong},
      {"(error \"x\")\nsat\n", kExited, 0, 1, kAny, kValid, Result::kError},
      {"it is sat\nsaturated\n", kExited, 0, 1, kAny, kValid, Result::kError},
      {"unknown\nsat\n", kExited, 0, 1, kAny, kValid, Result::kUnknown},
      {"unknown\n", kExited, 0, 9.9, kAny, kValid, Result::kTimeout},
      {"sat\n", kOutOfTime, 0, 10.01, kAny, kValid, Result::kTimeout},
      {"sat\n(m", kOutOfTime, 0, 9, kAny, ModelCheck::kInvalid, Result::kTimeout},
      {"sat\n(m)", kOutOfTime, 0, 9, kAny, kValid, Result::kSat},
      {"sat\n", kSignalled, SIGSEGV, 1, kAny, kValid, Result::kCrash},
      {"unknown\n", kExited, 128 + SIGTERM, 1, kAny, kValid, Result::kCrash},
      {"sat\n", kOutOfMemory, 0, 1, kAny, kValid, Result::kMemout},
  };
  for (const Case& one : cases) {
    for (const std::size_t piece : {1, 3, 100}) {
      const std::string output = one.output;
      OutputReader reader([](std::string_view) {});
      for (std::size_t start = 0; start < output.size(); start += piece) {
        reader.feed(output.substr(start, piece), one.wall_s);
      }
      Job job;
      job.cutoff_s = 10;
      job.expected = one.expected;
      Measurement run;
      run.ending = one.ending;
      run.code = one.code;
      run.wall_s = one.wall_s;
      const Verdict verdict = classify(job, run, reader.finish(), [&] { return CheckedModel{one.check, ""}; });
      EXPECT_EQ(to_string(verdict.result), to_string(one.result)) << output << " in pieces of " << piece;
    }
  }
}

}  // namespace
}  // namespace localsmt::batch
