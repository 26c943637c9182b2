// Reads the discovered files and merges them into a campaign's instances.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "catalog/discovery.h"
#include "store/records.h"

namespace localsmt::batch {

struct Catalog {
  std::vector<Instance> instances;   // the known ones and the new ones, sorted by name
  std::vector<std::string> paths;    // parallel to them; empty for one that this command does not take
  std::vector<std::string> changed;  // the names of known instances whose content is another now
  std::size_t skipped = 0;           // for their status
  std::size_t not_drawn = 0;         // left out of a sample
  std::vector<Stratum> strata;       // of a sample
};

// `check_stop` is called between files, on several threads, and may throw.
Catalog build_catalog(std::vector<SourceFile> files, std::vector<Instance> known, const std::vector<Status>& statuses,
                      const std::function<void()>& check_stop);

// As build_catalog, but takes only a draw of `size` from the files of those statuses, and reads the others no further
// than their headers. The strata are the known ones, brought up to date.
Catalog build_sample(std::vector<SourceFile> files, std::vector<Instance> known,
                     const std::vector<Stratum>& known_strata, const std::vector<Status>& statuses, std::size_t size,
                     const std::function<void()>& check_stop);

}  // namespace localsmt::batch
