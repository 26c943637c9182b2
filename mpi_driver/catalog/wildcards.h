// The shell's *, ? and [...] in the lines of a list, and ** for any number of folders.
#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace localsmt::batch {

bool has_wildcard(std::string_view pattern);

// Sorted. A relative pattern starts at `folder`, whose own name is never taken for a pattern.
std::vector<std::filesystem::path> expand_wildcards(const std::filesystem::path& folder,
                                                    const std::filesystem::path& pattern);

}  // namespace localsmt::batch
