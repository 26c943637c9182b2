#include "generators/suites.h"

#include <fmt/format.h>

#include <stdexcept>

namespace localsmt::generators {

std::vector<Recipe> suite(std::string_view name) {
  if (name == "demo") {
    return {
        {"queens", 20, 1},
        {"queens", 40, 1},
        {"job-shop", 6, 1},
        {"job-shop", 10, 1},
        {"temporal", 30, 1},
        {"temporal", 50, 1},
        {"transitions", 4, 1},
        {"transitions", 8, 1},
        {"dense-linear", 10, 1},
        {"dense-linear", 20, 1},
        {"sparse-linear", 100, 1},
        {"sparse-linear", 300, 1},
        {"farkas-safety", 1, 1},
        {"farkas-safety", 2, 1},
        {"farkas-termination", 1, 1},
        {"farkas-termination", 2, 1},
        {"farkas-closing", 1, 1},
        {"farkas-closing", 2, 1},
        {"farkas-boolean", 1, 1},
        {"farkas-boolean", 2, 1},
        {"matrix", 2, 1},
        {"matrix", 2, 2},
        {"mcm", 3, 1},
        {"mcm", 4, 1},
    };
  }
  // Z3 4.8.12 finds no model of any of these in 10 s.
  if (name == "hard") {
    return {
        {"farkas-safety", 7, 1},
        {"farkas-safety", 9, 2},
        {"farkas-safety", 12, 3},
        {"farkas-safety", 16, 4},
        {"farkas-termination", 12, 4},
        {"farkas-termination", 10, 2},
        {"farkas-termination", 14, 3},
        {"farkas-closing", 7, 1},
        {"farkas-closing", 9, 2},
        {"farkas-closing", 14, 3},
        {"farkas-boolean", 17, 3},
        {"farkas-boolean", 14, 2},
        {"queens", 260, 1},
        {"queens", 300, 2},
        {"job-shop", 36, 1},
        {"job-shop", 40, 2},
        {"temporal", 200, 1},
        {"temporal", 400, 2},
        {"transitions", 50, 1},
        {"transitions", 80, 2},
        {"matrix", 4, 1},
        {"matrix", 5, 2},
        {"mcm", 13, 1},
        {"mcm", 16, 2},
        {"dense-linear", 80, 1},
        {"sparse-linear", 2000, 1},
    };
  }
  if (name == "boolean") {
    std::vector<Recipe> recipes;
    const std::vector<std::pair<std::string_view, std::vector<std::size_t>>> sizes = {
        {"hamiltonian", {100, 200, 400, 800, 1600}},
        {"knight", {8, 12, 16, 20, 30}},
        {"interleaving", {20, 30, 40, 60, 80}},
        {"transitions", {10, 20, 30, 50, 80}},
    };
    for (const auto& [family, own] : sizes) {
      for (const std::size_t size : own) recipes.push_back({family, size, 1});
    }
    return recipes;
  }
  throw std::invalid_argument(fmt::format("no suite is called '{}'; there are demo, hard and boolean", name));
}

}  // namespace localsmt::generators
