#include "catalog/catalog.h"

#include <algorithm>
#include <atomic>
#include <future>
#include <set>
#include <utility>

#include "catalog/scan.h"
#include "published/published.h"

namespace localsmt::batch {
namespace {

using Wanted = std::function<bool(Status)>;
using FamilySet = std::set<std::pair<std::string, std::string>>;

// A network file system answers several readers in the time of one.
constexpr int kReaders = 8;

void read_file(SourceFile& file, const std::vector<Instance>& known, const Wanted& wanted) {
  const auto old = std::partition_point(known.begin(), known.end(),
                                        [&](const Instance& instance) { return instance.name < file.instance.name; });
  const bool is_known = old != known.end() && old->name == file.instance.name;
  const std::uint64_t stamp = file_stamp(file.path);
  if (is_known && stamp != 0 && stamp == old->stamp) {
    file.instance = *old;
    return;
  }
  scan(file.path, file.instance, [&](Status status) { return is_known || wanted(status); });
  file.instance.stamp = file.instance.checksum == 0 ? 0 : stamp;
}

void assign_classes(std::vector<Instance>& instances, const FamilySet& with_bool) {
  for (Instance& instance : instances) {
    const PublishedFamily* published = find_published(instance.logic, instance.family);
    instance.with_bool = published ? published->with_bool : with_bool.contains({instance.logic, instance.family});
  }
}

Catalog merge(std::vector<SourceFile>& files, std::vector<Instance>& known, const Wanted& wanted) {
  Catalog catalog;
  catalog.instances.reserve(files.size() + known.size());
  catalog.paths.reserve(files.size() + known.size());
  FamilySet with_bool;
  const auto keep = [&](Instance& instance, std::string path) {
    catalog.instances.push_back(std::move(instance));
    catalog.paths.push_back(std::move(path));
  };
  auto old = known.begin();
  const auto keep_unnamed = [&] {
    if (old->with_bool) with_bool.emplace(old->logic, old->family);
    keep(*old++, "");
  };
  for (SourceFile& file : files) {
    Instance& instance = file.instance;
    while (old != known.end() && old->name < instance.name) keep_unnamed();
    bool unchanged = false;
    if (old != known.end() && old->name == instance.name) {
      unchanged = old++->checksum == instance.checksum;
      if (!unchanged) catalog.changed.push_back(instance.name);
    }
    if (instance.declares_bool) with_bool.emplace(instance.logic, instance.family);
    if (wanted(instance.expected)) {
      keep(instance, std::move(file.path));
    } else {
      ++catalog.skipped;
      if (unchanged) keep(instance, "");
    }
  }
  while (old != known.end()) keep_unnamed();
  assign_classes(catalog.instances, with_bool);
  return catalog;
}

}  // namespace

Catalog build_catalog(std::vector<SourceFile> files, std::vector<Instance> known, const std::vector<Status>& statuses,
                      const std::function<void()>& check_stop) {
  const Wanted wanted = [&](Status status) { return std::count(statuses.begin(), statuses.end(), status) > 0; };
  std::atomic<std::size_t> next = 0;
  std::vector<std::future<void>> readers(kReaders);
  for (auto& reader : readers) {
    reader = std::async(std::launch::async, [&] {
      for (std::size_t index = 0; (index = next++) < files.size();) {
        check_stop();
        read_file(files[index], known, wanted);
      }
    });
  }
  for (auto& reader : readers) reader.get();
  return merge(files, known, wanted);
}

}  // namespace localsmt::batch
