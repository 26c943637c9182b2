#include "report/merge.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "document/document.h"

namespace localsmt::batch {
namespace {

// An instance of one source. Sorting these copies no names.
struct Entry {
  const Instance* instance;
  std::size_t* place;
  bool with_bool = false;  // in any source

  // Files of one name and different content are different instances: a model of one says nothing of the other.
  auto place_in_table() const {
    const int logic_in_paper = instance->logic == "QF_LIA" ? 0 : instance->logic == "QF_IDL" ? 1 : 2;
    return std::tuple_cat(std::make_tuple(logic_in_paper),
                          std::tie(instance->logic, with_bool, instance->family, instance->name, instance->checksum));
  }
};

// Fills study.instances; returns where each instance of each source went.
std::vector<std::vector<std::size_t>> merge_instances(const std::vector<Source>& sources, Study& study) {
  std::vector<std::vector<std::size_t>> places(sources.size());
  std::vector<Entry> entries;
  std::set<std::pair<std::string, std::string>> families_with_bool;
  for (std::size_t source = 0; source < sources.size(); ++source) {
    const std::vector<Instance>& instances = sources[source].campaign->instances;
    places[source].resize(instances.size());
    for (std::size_t at = 0; at < instances.size(); ++at) {
      entries.push_back({&instances[at], &places[source][at]});
      if (instances[at].with_bool) families_with_bool.emplace(instances[at].logic, instances[at].family);
    }
  }
  for (Entry& entry : entries) {
    entry.with_bool = families_with_bool.contains({entry.instance->logic, entry.instance->family});
  }
  std::sort(entries.begin(), entries.end(),
            [](const Entry& a, const Entry& b) { return a.place_in_table() < b.place_in_table(); });
  study.instances.reserve(places.front().size());
  const Entry* previous = nullptr;
  for (const Entry& entry : entries) {
    if (previous == nullptr || previous->place_in_table() != entry.place_in_table()) {
      study.instances.emplace_back(*entry.instance).with_bool = entry.with_bool;
    }
    *entry.place = study.instances.size() - 1;
    previous = &entry;
  }
  return places;
}

bool can_join(const Entrant& entrant, const Solver& solver, const Campaign& campaign,
              const std::vector<std::size_t>& places) {
  if (std::tie(entrant.solver.name, entrant.solver.command, entrant.solver.checksum) !=
      std::tie(solver.name, solver.command, solver.checksum)) {
    return false;
  }
  for (const std::size_t place : places) {
    for (const Run& run : entrant.runs[place]) {
      if (std::find(campaign.seeds.begin(), campaign.seeds.end(), run.seed) != campaign.seeds.end()) return false;
    }
  }
  return true;
}

void plan_runs(Entrant& entrant, const Campaign& campaign, const std::vector<std::size_t>& places) {
  std::set<std::uint64_t> seeds(entrant.seeds.begin(), entrant.seeds.end());
  seeds.insert(campaign.seeds.begin(), campaign.seeds.end());
  entrant.seeds.assign(seeds.begin(), seeds.end());
  for (const std::size_t place : places) {
    std::vector<Run>& runs = entrant.runs[place];
    runs.reserve(runs.size() + campaign.seeds.size());
    for (const std::uint64_t seed : campaign.seeds) runs.push_back({seed});
    std::sort(runs.begin(), runs.end(), [](const Run& a, const Run& b) { return a.seed < b.seed; });
  }
}

void add_campaign(Study& study, const Campaign& campaign, std::size_t source, const std::vector<std::size_t>& places,
                  SameSolver same_solver) {
  std::vector<std::size_t> entrant_of;
  for (const Solver& solver : campaign.solvers) {
    const auto same = std::find_if(study.entrants.begin(), study.entrants.end(), [&](const Entrant& entrant) {
      return same_solver == SameSolver::kJoin && can_join(entrant, solver, campaign, places);
    });
    entrant_of.push_back(same - study.entrants.begin());
    if (same == study.entrants.end()) {
      study.entrants.push_back({solver.name, solver, source, {}, {}, {}});
      study.entrants.back().runs.resize(study.instances.size());
    }
    plan_runs(study.entrants[entrant_of.back()], campaign, places);
  }
  for (const RunRecord& record : campaign.runs) {
    for (Run& run : study.entrants[entrant_of[record.solver]].runs[places[record.instance]]) {
      if (run.seed == record.seed) run = {record.seed, &record, record.result, record.wall_s};
    }
  }
  for (const Host& host : campaign.hosts) {
    const auto known = [&](const Host& other) { return other.name == host.name && other.processor == host.processor; };
    if (std::none_of(study.hosts.begin(), study.hosts.end(), known)) study.hosts.push_back(host);
  }
}

void tell_namesakes_apart(Study& study) {
  std::map<std::string, int> uses;
  for (const Entrant& entrant : study.entrants) ++uses[entrant.name];
  for (Entrant& entrant : study.entrants) {
    if (uses[entrant.name] > 1) entrant.name += '@' + study.campaigns[entrant.source];
  }
}

void note_differences(const std::vector<Source>& sources, Study& study) {
  std::vector<std::string> cutoffs;
  std::vector<std::string> sizes;
  bool cutoffs_differ = false;
  bool instances_differ = false;
  for (const Source& source : sources) {
    const Campaign& campaign = *source.campaign;
    if (!campaign.complete()) {
      study.complete = false;
      study.notes.push_back(fmt::format("{} is incomplete: {} of {} finished.", source.label, campaign.runs.size(),
                                        counted(campaign.planned_runs(), "run")));
    }
    study.notes.insert(study.notes.end(), campaign.warnings.begin(), campaign.warnings.end());
    cutoffs.push_back(fmt::format("{}: {:g} s", source.label, campaign.settings.cutoff_s));
    sizes.push_back(fmt::format("{}: {}", source.label, campaign.instances.size()));
    cutoffs_differ |= campaign.settings.cutoff_s != study.cutoff_s;
    instances_differ |= campaign.instances.size() != study.instances.size();
  }
  if (cutoffs_differ) {
    study.notes.push_back(fmt::format("The cutoffs differ ({}); the lowest holds for all.", joined(cutoffs, ", ")));
  }
  if (instances_differ) {
    study.notes.push_back(
        fmt::format("The instances differ ({}; {} in all).", joined(sizes, ", "), study.instances.size()));
  }
  for (std::size_t at = 1; at < study.instances.size(); ++at) {
    if (study.instances[at].name != study.instances[at - 1].name) continue;
    study.notes.push_back(fmt::format("The content of {} differs between campaigns; each version is an instance.",
                                      study.instances[at].name));
  }

  std::set<std::string> processors;
  for (const Host& host : study.hosts) processors.insert(host.processor);
  if (processors.size() > 1) {
    study.notes.push_back(fmt::format("The processors differ ({}), so times may not be comparable.",
                                      joined({processors.begin(), processors.end()}, "; ")));
  }
}

}  // namespace

Study merge_campaigns(const std::vector<Source>& sources, SameSolver same_solver) {
  Study study;
  study.cutoff_s = sources.front().campaign->settings.cutoff_s;
  const std::vector<std::vector<std::size_t>> places = merge_instances(sources, study);
  for (std::size_t source = 0; source < sources.size(); ++source) {
    const Campaign& campaign = *sources[source].campaign;
    study.campaigns.push_back(sources[source].label);
    study.cutoff_s = std::min(study.cutoff_s, campaign.settings.cutoff_s);
    add_campaign(study, campaign, source, places[source], same_solver);
  }
  tell_namesakes_apart(study);
  note_differences(sources, study);
  return study;
}

}  // namespace localsmt::batch
