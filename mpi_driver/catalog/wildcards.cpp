#include "catalog/wildcards.h"

#include <fnmatch.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace localsmt::batch {
namespace {

namespace fs = std::filesystem;

// A folder that cannot be read is an error: skipping it would shorten the campaign unseen.
fs::directory_iterator entries_of(const fs::path& folder) {
  std::error_code error;
  if (!fs::is_directory(folder, error)) return {};
  fs::directory_iterator entries(folder, error);
  if (error) throw std::runtime_error(folder.string() + ": " + error.message());
  return entries;
}

// As in the shell, ** enters no hidden folder and follows no link.
void add_folders_below(std::vector<fs::path>& folders) {
  for (std::size_t at = 0; at < folders.size(); ++at) {
    for (const fs::directory_entry& entry : entries_of(folders[at])) {
      const bool hidden = entry.path().filename().native().starts_with('.');
      if (!hidden && !entry.is_symlink() && entry.is_directory()) folders.push_back(entry.path());
    }
  }
}

}  // namespace

bool has_wildcard(std::string_view pattern) { return pattern.find_first_of("*?[") != std::string_view::npos; }

std::vector<fs::path> expand_wildcards(const fs::path& folder, const fs::path& pattern) {
  std::vector<fs::path> matches{folder};
  for (const fs::path& part : pattern) {
    if (part == "**") {
      add_folders_below(matches);
      continue;
    }
    for (const fs::path& parent : std::exchange(matches, {})) {
      std::error_code ignored;
      if (fs::exists(parent / part, ignored)) {
        matches.push_back(parent / part);
      } else if (has_wildcard(part.native())) {
        for (const fs::directory_entry& entry : entries_of(parent)) {
          if (::fnmatch(part.c_str(), entry.path().filename().c_str(), FNM_PERIOD) == 0)
            matches.push_back(entry.path());
        }
      }
    }
  }
  std::sort(matches.begin(), matches.end());
  return matches;
}

}  // namespace localsmt::batch
