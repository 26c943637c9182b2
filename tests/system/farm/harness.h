// Runs the real programs as a user would, from a shell in a temporary folder.
#pragma once

#include <gtest/gtest.h>
#include <sys/types.h>

#include <functional>
#include <string>
#include <vector>

#include "store/load_campaign.h"
#include "support/folder.h"

namespace localsmt::batch {

class Farm : public ::testing::Test {
 protected:
  void SetUp() override;
  void TearDown() override;

  // The files set/1.smt2 and so on, each with the model x = its number.
  void make_instances(int count);
  // ./solver, a shell script that gets the file as $1 and its number as $n, and notes that in ./started.
  void make_solver(const std::string& body);

  // Commands find our programs on the PATH. Their output goes to ./stdout and ./stderr.
  int shell(const std::string& command);
  // The command takes the shell's place, so the result is its process.
  pid_t start(const std::string& command);
  static int finish(pid_t process);

  // `localsmt-batch run` of ./solver on ./set into ./out; 0 ranks means no launcher.
  static std::string run(int ranks, const std::string& options = "", const std::string& launcher_options = "");
  static std::string launcher(int ranks);
  bool has_open_mpi();

  static bool eventually(const std::function<bool()>& condition);
  static bool is_alive(pid_t process);
  // The numbers in a file, one a line.
  std::vector<int> numbers(const std::string& name) const;
  std::size_t lines(const std::string& name) const;
  // The processes that `started` gave as ranks, by rank.
  static std::vector<pid_t> ranks_of(pid_t started);

  std::string errors() const { return folder.read("stderr"); }
  Campaign campaign() const { return load_campaign(folder / "out"); }
  // "sat crash ...", by instance.
  std::string results() const;
  RunRecord record(int number) const;

  Folder folder;
};

}  // namespace localsmt::batch
