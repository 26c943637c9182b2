#include <fmt/format.h>

#include "diff/formats.h"
#include "report/report.h"
#include "report/scores.h"

namespace localsmt::batch {
namespace {

constexpr std::array kCountedKinds{ChangeKind::kLost,  ChangeKind::kGained, ChangeKind::kSlower, ChangeKind::kFaster,
                                   ChangeKind::kWrong, ChangeKind::kCrash,  ChangeKind::kError};

// For each family. Thousands of lines with one cause would bury it.
constexpr std::size_t kChangesOfFailedNight = 4;

TableRow row_of(const GroupDiff& group) {
  TableRow row{{{group.name.empty() ? "Total" : group.name},
                {std::to_string(group.instances)},
                {format_count(group.base_solved)},
                {format_count(group.fresh_solved)}},
               group.name.empty()};
  for (const ChangeKind kind : kCountedKinds) row.cells.push_back({std::to_string(group.count(kind))});
  row.cells.push_back({fmt::format("{:.2g}", group.loss_p)});
  row.cells.push_back({fmt::format("{:.2f}", group.time_ratio)});
  row.cells.push_back({fmt::format("{:.2g}", group.slowdown_p)});
  return row;
}

Section summary_of(const SolverDiff& solver) {
  Section section;
  section.title = solver.name + ": the families that changed";
  section.columns = {{"family"}, {"instances", Align::kRight}, {"base", Align::kRight}, {"new", Align::kRight}};
  for (const ChangeKind kind : kCountedKinds) section.columns.push_back({std::string(to_string(kind)), Align::kRight});
  for (const char* title : {"loss p", "time ratio", "slowdown p"}) section.columns.push_back({title, Align::kRight});
  for (const GroupDiff& family : solver.families) {
    if (!family.changes.empty() || !family.regressions.empty()) section.rows.push_back(row_of(family));
  }
  section.rows.push_back(row_of(solver.all));
  section.rows.front().rule_above = false;
  return section;
}

Section verdict_of(const Diff& diff) {
  Section section;
  section.title = fmt::format("Verdict on {} against {}: {}", diff.study.campaigns.back(), diff.study.campaigns.front(),
                              to_string(diff.verdict()));
  section.items = diff.gaps;
  for (std::string& regression : diff.regressions()) section.items.push_back(std::move(regression));
  for (const SolverDiff& solver : diff.solvers) {
    if (diff.verdict() == DiffVerdict::kRegression || solver.all.count(ChangeKind::kLost) == 0) continue;
    section.items.push_back(fmt::format("{}: {} lost, which chance can explain; more seeds sharpen the test",
                                        solver.name, counted(solver.all.count(ChangeKind::kLost), "instance")));
  }
  return section;
}

}  // namespace

std::string describe(const Change& change) {
  return fmt::format("{} {}: {}", to_string(change.kind), change.instance, change.detail);
}

Document diff_document(const Diff& diff) {
  Document document = notices_of(diff.study);
  document.push_back(verdict_of(diff));
  for (const SolverDiff& solver : diff.solvers) {
    document.push_back(summary_of(solver));
    for (const GroupDiff& family : solver.families) {
      if (family.changes.empty()) continue;
      Section& section = document.emplace_back();
      section.title = fmt::format("{}, {}", solver.name, family.name);
      for (const Change& change : family.changes) {
        const bool listed =
            !solver.mostly_failed || section.items.size() < kChangesOfFailedNight || change.kind == ChangeKind::kWrong;
        if (listed) section.items.push_back(describe(change));
      }
      if (const std::size_t rest = family.changes.size() - section.items.size(); rest > 0) {
        section.items.push_back(fmt::format("and {} more, which --format json lists", rest));
      }
    }
  }
  return document;
}

}  // namespace localsmt::batch
