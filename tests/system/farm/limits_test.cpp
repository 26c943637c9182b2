// Solvers that misbehave.
#include <algorithm>
#include <csignal>

#include "system/farm/harness.h"

namespace localsmt::batch {
namespace {

// A child that holds the output open, and a daemon that leaves both the group and its parent.
constexpr const char* kLitter = R"(
  sleep 500 & echo $! >>litter
  (setsid bash -c 'trap "" TERM; echo $$ >>litter; touch ready.'$n'; exec sleep 500' &)
  until [ -e ready.$n ]; do sleep 0.01; done
  echo $$ >>litter
)";

TEST_F(Farm, EachBadEndHasItsResultAndTheTailOfItsOutput) {
  make_instances(7);
  make_solver(R"(case $n in
    1) trap '' TERM; echo thinking; sleep 500 ;;
    2) echo 'last words' >&2; kill -SEGV $$ ;;
    3) echo '(error "no such sort")'; echo sat ;;
    4) sleep 3; echo sat ;;
    5) kill -TERM $$ ;;
    6) printf 'odd \377 bytes'; exit 3 ;;
    7) echo sat; sleep 500 ;;
  esac)");
  ASSERT_EQ(shell(run(4, "--cutoff 2")), 0);
  EXPECT_EQ(results(), "timeout crash error timeout crash error sat");
  EXPECT_PRED2(has, record(1).reason, "thinking");
  EXPECT_PRED2(has, record(2).reason, "signal 11 (Segmentation fault)\nstderr: last words");
  EXPECT_PRED2(has, record(3).reason, "no such sort");
  EXPECT_PRED2(has, record(6).reason, "exit code 3\nstdout: odd \\xff bytes");
  EXPECT_LE(record(7).wall_s, 2);
}

TEST_F(Farm, LimitsTheMemoryOfTheWholeTree) {
  make_instances(2);
  // dd fills its block, and then waits on the pipe.
  make_solver(
      R"(for _ in $(seq $((n * n))); do (dd if=/dev/zero bs=40M count=1 | (head -c 1 >>full.$n; sleep 500) &); done
    until [ -s full.1 ] && ((n == 1)); do sleep 0.05; done; sleep 1; echo sat)");
  ASSERT_EQ(shell(run(0, "--memory 100M")), 0);
  EXPECT_EQ(results(), "sat memout");
  EXPECT_GT(record(1).max_rss_mb, 40);
}

TEST_F(Farm, AFloodOfOutputDoesNotGrowTheDriver) {
  make_instances(4);
  make_solver(R"(case $n in
    1) head -c 300M /dev/zero; echo ;;
    2) yes error | head -c 300M >&2 ;;
    3) yes | head -c 30M ;;
    4) echo sat; yes '(' | head -c 300M ;;
  esac
  awk '/VmHWM/ { print $2 }' /proc/$PPID/status >>peaks; echo sat)");
  ASSERT_EQ(shell(run(0)), 0);
  EXPECT_EQ(results(), "sat sat sat sat");
  EXPECT_PRED2(has, record(4).reason, "more output than");
  const std::vector<int> kilobytes = numbers("peaks");
  ASSERT_EQ(kilobytes.size(), 4U);
  EXPECT_LT(kilobytes.back() - kilobytes.front(), 20000);
  EXPECT_LT(kilobytes.back(), 100000);
}

TEST_F(Farm, ASolverInheritsNothingOfTheLauncher) {
  make_instances(1);
  make_solver(R"(env | grep -E '^(OMPI|PMIX|PMI)_' >seen; readlink /proc/$$/fd/0 >>seen
    bash -c 'ls /proc/self/fd | xargs; grep -e SigBlk -e SigIgn /proc/self/status' >>seen; echo sat)");
  ASSERT_EQ(shell(run(1)), 0);
  EXPECT_EQ(folder.read("seen"), "/dev/null\n0 1 2 3\nSigBlk:\t0000000000000000\nSigIgn:\t0000000000000000\n");
}

TEST_F(Farm, NoProcessOutlivesItsRun) {
  make_instances(2);
  make_solver(std::string(R"(for old in $(cat litter); do [ -e /proc/$old ] && echo $old >>survivors; done)") +
              kLitter + "((n == 1)) && echo sat || sleep 500");
  ASSERT_EQ(shell(run(0, "--cutoff 2")), 0);
  EXPECT_EQ(results(), "sat timeout");
  EXPECT_EQ(folder.read("survivors"), "");
  ASSERT_EQ(lines("litter"), 6U);
  for (const pid_t process : numbers("litter")) EXPECT_FALSE(is_alive(process));
}

TEST_F(Farm, NoProcessOutlivesAKilledRankOrRunner) {
  make_instances(1);
  make_solver(std::string("echo $PPID >runner") + kLitter + "sleep 500");
  for (const bool kill_runner : {false, true}) {
    shell("rm litter ready.*");
    const pid_t job = start(run(1));
    ASSERT_TRUE(eventually([&] { return lines("litter") == 3; }));
    ::kill(kill_runner ? numbers("runner").at(0) : ranks_of(job).at(0), SIGKILL);
    EXPECT_GT(finish(job), 0);
    for (const pid_t process : numbers("litter")) EXPECT_TRUE(eventually([&] { return !is_alive(process); }));
    EXPECT_EQ(results(), "");
  }
}

TEST_F(Farm, CheckingIsLimitedAndNotChargedToTheSolver) {
  make_instances(1);
  make_solver("echo sat; echo '((define-fun x () Int 1))'");
  folder.write("bin/localsmt", "#!/bin/bash\ndd if=/dev/zero bs=400M count=1 | sleep 500\n");
  ASSERT_EQ(
      shell("chmod +x bin/localsmt; cp $(command -v localsmt-batch) bin; PATH=$PWD/bin:$PATH SLURM_MEM_PER_NODE=200 " +
            run(0)),
      0);
  EXPECT_EQ(results(), "sat");
  EXPECT_PRED2(has, record(1).reason, "the check failed, out of memory");
  EXPECT_LT(record(1).max_rss_mb, 100);
}

}  // namespace
}  // namespace localsmt::batch
