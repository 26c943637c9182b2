// The solved counts by family in Cai, Li and Zhang, "Local Search for Satisfiability Modulo Integer Arithmetic
// Theories" (ACM TOCL, 2023): results/published.csv, built into the program.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace localsmt::batch {

inline constexpr double kPublishedCutoffSeconds = 1200;

struct PublishedFamily {
  std::string logic;
  std::string family;      // as we name it: "20170427-VeryMax/ITS"
  std::string paper_name;  // as the paper does: "ITS"
  bool with_bool = false;
  int instances = 0;
  std::vector<int> solved;  // parallel to PublishedTable::solvers
};

struct PublishedTable {
  std::vector<std::string> solvers;
  std::vector<PublishedFamily> families;
};

const PublishedTable& published_table();

// Null for a family that the paper does not have.
const PublishedFamily* find_published(std::string_view logic, std::string_view family);

}  // namespace localsmt::batch
