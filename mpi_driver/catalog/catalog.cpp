#include "catalog/catalog.h"

#include <algorithm>
#include <atomic>
#include <future>
#include <map>
#include <set>
#include <utility>

#include "catalog/sample.h"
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

Catalog merge(std::vector<SourceFile>& files, std::vector<Instance>& known,
              const std::function<bool(const Instance&)>& takes) {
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
    if (takes(instance)) {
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

void for_each_index(std::size_t count, const std::function<void()>& check_stop,
                    const std::function<void(std::size_t)>& read) {
  std::atomic<std::size_t> next = 0;
  std::vector<std::future<void>> readers(kReaders);
  for (auto& reader : readers) {
    reader = std::async(std::launch::async, [&] {
      for (std::size_t index = 0; (index = next++) < count;) {
        check_stop();
        read(index);
      }
    });
  }
  for (auto& reader : readers) reader.get();
}

Wanted among(const std::vector<Status>& statuses) {
  return [&statuses](Status status) { return std::count(statuses.begin(), statuses.end(), status) > 0; };
}

std::vector<Stratum> strata_of(const std::vector<SourceFile>& files, const std::vector<Stratum>& known,
                               const Wanted& wanted) {
  std::map<FamilySet::key_type, Stratum> by_family;
  for (const SourceFile& file : files) {
    const Instance& instance = file.instance;
    Stratum& stratum = by_family[{instance.logic, instance.family}];
    stratum.with_bool |= instance.declares_bool;
    if (wanted(instance.expected)) ++stratum.population;
  }
  for (const Stratum& stratum : known) by_family.try_emplace({stratum.logic, stratum.family}, stratum);
  std::vector<Stratum> strata;
  for (const auto& [family, stratum] : by_family) {
    const PublishedFamily* published = find_published(family.first, family.second);
    if (stratum.population == 0) continue;
    strata.push_back(
        {family.first, family.second, published ? published->with_bool : stratum.with_bool, stratum.population});
  }
  return strata;
}

}  // namespace

Catalog build_catalog(std::vector<SourceFile> files, std::vector<Instance> known, const std::vector<Status>& statuses,
                      const std::function<void()>& check_stop) {
  const Wanted wanted = among(statuses);
  for_each_index(files.size(), check_stop, [&](std::size_t index) { read_file(files[index], known, wanted); });
  return merge(files, known, [&](const Instance& instance) { return wanted(instance.expected); });
}

Catalog build_sample(std::vector<SourceFile> files, std::vector<Instance> known,
                     const std::vector<Stratum>& known_strata, const std::vector<Status>& statuses, std::size_t size,
                     const std::function<void()>& check_stop) {
  const Wanted wanted = among(statuses);
  const Wanted none = [](Status) { return false; };
  for_each_index(files.size(), check_stop, [&](std::size_t index) { read_file(files[index], known, none); });

  std::vector<const Instance*> population;
  for (const SourceFile& file : files) {
    if (wanted(file.instance.expected)) population.push_back(&file.instance);
  }
  const std::vector<bool> is_drawn = draw_sample(population, size);
  std::set<const Instance*> drawn;
  for (std::size_t at = 0; at < population.size(); ++at) {
    if (is_drawn[at]) drawn.insert(population[at]);
  }
  for_each_index(files.size(), check_stop, [&](std::size_t index) {
    SourceFile& file = files[index];
    if (file.instance.checksum == 0 && drawn.contains(&file.instance)) read_file(file, known, wanted);
  });

  std::vector<Stratum> strata = strata_of(files, known_strata, wanted);
  Catalog catalog = merge(files, known, [&](const Instance& instance) { return drawn.contains(&instance); });
  catalog.strata = std::move(strata);
  catalog.not_drawn = population.size() - drawn.size();
  catalog.skipped -= catalog.not_drawn;
  return catalog;
}

}  // namespace localsmt::batch
