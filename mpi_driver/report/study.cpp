#include "report/study.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "document/document.h"
#include "report/merge.h"

namespace localsmt::batch {
namespace {

void judge_instance(Study& study, std::size_t instance) {
  const bool proven_sat = std::any_of(study.entrants.begin(), study.entrants.end(),
                                      [&](const Entrant& entrant) { return entrant.has_valid_model(instance); });
  Disagreement answers{study.instances[instance].name, {}, {}};
  if (study.instances[instance].expected == Status::kUnsat) answers.unsat.emplace_back("the :status header");

  for (Entrant& entrant : study.entrants) {
    for (Run& run : entrant.runs[instance]) {
      if (proven_sat && run.is(Result::kUnsat)) run.result = Result::kWrong;
      if (run.is(Result::kWrong)) {
        study.wrong.push_back({answers.instance, entrant.name, run.seed, run.first_line_of_reason()});
      } else if (run.solved() || run.is(Result::kUnsat)) {
        std::vector<std::string>& side = run.solved() ? answers.sat : answers.unsat;
        if (side.empty() || side.back() != entrant.name) side.push_back(entrant.name);
      }
    }
  }
  if (!answers.sat.empty() && !answers.unsat.empty()) study.disagreements.push_back(std::move(answers));
}

// A wrong answer stays wrong, however late it came.
void time_out_after(Study& study, double cutoff_s) {
  study.cutoff_s = cutoff_s;
  for (Entrant& entrant : study.entrants) {
    for (std::vector<Run>& runs : entrant.runs) {
      for (Run& run : runs) {
        if (run.wall_s <= cutoff_s || run.is(Result::kWrong)) continue;
        run.result = Result::kTimeout;
        run.wall_s = cutoff_s;
      }
    }
  }
}

}  // namespace

std::string Run::reason() const {
  if (!finished()) return {};
  if (result == record->result) return record->reason;
  if (result == Result::kWrong) return "unsat, but another run has a valid model";
  return fmt::format("{} after {:.3f} s", to_string(record->result), record->wall_s);
}

std::string Run::first_line_of_reason() const {
  const std::string text = reason();
  return text.substr(0, text.find('\n'));
}

bool Entrant::has_valid_model(std::size_t instance) const {
  return std::any_of(runs[instance].begin(), runs[instance].end(),
                     [](const Run& run) { return run.finished() && run.record->model == ModelCheck::kValid; });
}

std::size_t Study::solver_count() const {
  return std::count_if(entrants.begin(), entrants.end(), [](const Entrant& one) { return !one.is_portfolio(); });
}

Study make_study(const std::vector<Source>& sources, SameSolver same_solver) {
  Study study = merge_campaigns(sources, same_solver);
  for (std::size_t instance = 0; instance < study.instances.size(); ++instance) judge_instance(study, instance);

  const auto ran_longer = [&](const Source& source) { return source.campaign->settings.cutoff_s > study.cutoff_s; };
  if (std::any_of(sources.begin(), sources.end(), ran_longer)) time_out_after(study, study.cutoff_s);
  return study;
}

void lower_cutoff(Study& study, double cutoff_s) {
  if (std::isnan(cutoff_s) || cutoff_s <= 0) throw std::runtime_error("--cutoff: give a number of seconds above 0");
  if (cutoff_s > study.cutoff_s) {
    throw std::runtime_error(fmt::format("{}: cannot score at {:g} s, since runs were stopped at {:g} s",
                                         joined(study.campaigns, ", "), cutoff_s, study.cutoff_s));
  }
  if (cutoff_s == study.cutoff_s) return;
  study.notes.push_back(fmt::format("Rescored at a cutoff of {:g} s instead of {:g} s.", cutoff_s, study.cutoff_s));
  time_out_after(study, cutoff_s);
}

const char* class_name(bool with_bool) { return with_bool ? "with_bool" : "without_bool"; }

}  // namespace localsmt::batch
