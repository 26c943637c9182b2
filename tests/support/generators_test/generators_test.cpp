#include <gtest/gtest.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>

#include "generators/families.h"
#include "generators/suites.h"

namespace localsmt::generators {
namespace {

std::string ask_z3(const std::string& script) {
  const std::string path = testing::TempDir() + "localsmt-generated-" + std::to_string(getpid()) + ".smt2";
  std::ofstream(path) << script;
  setenv("LOCALSMT_SCRIPT", path.c_str(), 1);
  std::string answer;
  if (FILE* pipe = popen("z3 -T:60 \"$LOCALSMT_SCRIPT\" 2>&1", "r")) {
    std::array<char, 256> line{};
    while (std::fgets(line.data(), line.size(), pipe) != nullptr) answer += line.data();
    pclose(pipe);
  }
  std::filesystem::remove(path);
  return answer;
}

std::string lines_with(const std::string& text, std::string_view word) {
  std::istringstream stream(text);
  std::string kept;
  for (std::string line; std::getline(stream, line);) {
    if (line.find(word) != std::string::npos) kept.append(line).append("\n");
  }
  return kept;
}

// With definitions in the place of the declarations nothing is left to search for.
std::string evaluation(const std::string& script, const std::string& model) {
  return "(push)\n" + lines_with(model, "(define-fun ") + lines_with(script, "(assert ") + "(check-sat)\n(pop)\n";
}

std::string constant_model(const std::string& model, int value) {
  std::istringstream stream(lines_with(model, "(define-fun "));
  std::ostringstream result;
  for (std::string command, name, parameters, sort, rest;
       stream >> command >> name >> parameters >> sort && std::getline(stream, rest);) {
    const std::string truth = value == 0 ? "false" : "true";
    result << "(define-fun " << name << " () " << sort << ' ' << (sort == "Int" ? number(value) : truth) << ")\n";
  }
  return result.str();
}

class EveryFamily : public testing::TestWithParam<std::string_view> {
 protected:
  static Generated make(std::size_t growth, std::uint64_t seed) {
    for (const Family& family : families()) {
      if (family.name == GetParam()) return generate({family.name, family.smallest + growth, seed});
    }
    return {};
  }
};

TEST_P(EveryFamily, PlantsAValidModel) {
  std::string script;
  std::string expected;
  for (std::uint64_t seed = 0; seed < 18; ++seed) {
    const Generated generated = make(seed % 9, seed);
    script += evaluation(generated.script, generated.model);
    expected += "sat\n";
  }
  EXPECT_EQ(ask_z3(script), expected);
}

TEST_P(EveryFamily, IsNotSolvedByAConstant) {
  const Generated generated = make(4, 1);
  std::string script;
  for (const int value : {0, 1, -1}) script += evaluation(generated.script, constant_model(generated.model, value));
  EXPECT_EQ(ask_z3(script), "unsat\nunsat\nunsat\n");
}

TEST_P(EveryFamily, DependsOnTheSeedAndNothingElse) {
  EXPECT_EQ(make(2, 1).script, make(2, 1).script);
  EXPECT_NE(lines_with(make(2, 1).script, "(assert "), lines_with(make(2, 2).script, "(assert "));
}

std::vector<std::string_view> family_names() {
  std::vector<std::string_view> names;
  for (const Family& family : families()) names.push_back(family.name);
  return names;
}

INSTANTIATE_TEST_SUITE_P(Generators, EveryFamily, testing::ValuesIn(family_names()));

TEST(Generators, SuitesHoldDistinctInstancesWithValidModels) {
  for (const std::string_view name : {"demo", "hard"}) {
    std::set<std::string> names;
    for (const Recipe& recipe : suite(name)) {
      const Generated generated = generate(recipe);
      EXPECT_TRUE(names.insert(generated.name).second) << generated.name;
      EXPECT_EQ(ask_z3(evaluation(generated.script, generated.model)), "sat\n") << generated.name;
    }
    EXPECT_GE(names.size(), families().size());
  }
}

TEST(Generators, RefuseWhatTheyCannotMake) {
  EXPECT_THROW(generate({"kings", 8, 1}), std::invalid_argument);
  EXPECT_THROW(generate({"queens", 3, 1}), std::invalid_argument);
  EXPECT_THROW(suite("easy"), std::invalid_argument);
}

}  // namespace
}  // namespace localsmt::generators
