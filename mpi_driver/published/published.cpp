#include "published/published.h"

#include <algorithm>
#include <sstream>

namespace localsmt::batch {
namespace {

constexpr const char* kCsv =
#include "published.csv.inc"
    ;

enum Column : std::size_t { kLogic, kClass, kFamily, kPaperName, kInstances, kFirstSolver };

// The file is ours, and has no quoted cell.
std::vector<std::string> cells_of(const std::string& line) {
  std::vector<std::string> cells;
  std::istringstream stream(line);
  for (std::string cell; std::getline(stream, cell, ',');) cells.push_back(cell);
  return cells;
}

PublishedTable read_table() {
  std::istringstream stream(kCsv);
  std::string line;
  std::getline(stream, line);
  const std::vector<std::string> header = cells_of(line);

  PublishedTable table;
  table.solvers.assign(header.begin() + kFirstSolver, header.end());
  while (std::getline(stream, line)) {
    const std::vector<std::string> cells = cells_of(line);
    PublishedFamily& family = table.families.emplace_back();
    family.logic = cells.at(kLogic);
    family.family = cells.at(kFamily);
    family.paper_name = cells.at(kPaperName);
    family.with_bool = cells.at(kClass) == "with_bool";
    family.instances = std::stoi(cells.at(kInstances));
    for (std::size_t column = kFirstSolver; column < header.size(); ++column) {
      family.solved.push_back(std::stoi(cells.at(column)));
    }
  }
  return table;
}

}  // namespace

const PublishedTable& published_table() {
  static const PublishedTable table = read_table();
  return table;
}

const PublishedFamily* find_published(std::string_view logic, std::string_view family) {
  const std::vector<PublishedFamily>& families = published_table().families;
  const auto found = std::find_if(families.begin(), families.end(), [&](const PublishedFamily& candidate) {
    return candidate.logic == logic && candidate.family == family;
  });
  return found == families.end() ? nullptr : &*found;
}

}  // namespace localsmt::batch
