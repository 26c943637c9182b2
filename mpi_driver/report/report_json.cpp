#include "published/published.h"
#include "report/json.h"
#include "report/report.h"
#include "report/scores.h"

namespace localsmt::batch {
namespace {

Json published_json(const Study& study, const FamilyRow& row) {
  if (!row.published) return nullptr;
  Json solved;
  for (std::size_t at = 0; at < row.published->solved.size(); ++at) {
    solved[published_table().solvers[at]] = row.published->solved[at];
  }
  return {{"instances", row.published->instances},
          {"cutoff_s", json_number(kPublishedCutoffSeconds)},
          {"solved", solved},
          {"differs_in", differences_from_paper(study, row)}};
}

Json row_json(const Study& study, const FamilyRow& row, Published published) {
  Json json;
  if (row.kind <= RowKind::kLogic) json["logic"] = row.logic;
  if (row.kind <= RowKind::kClass) json["class"] = class_name(row.with_bool);
  if (row.kind == RowKind::kFamily) json["family"] = row.family;
  json["instances"] = row.instances;
  for (std::size_t at = 0; at < row.tallies.size(); ++at) {
    json["solved"][study.entrants[at].name] = json_number(row.tallies[at].solved);
  }
  json["virtual_best"] = json_number(row.virtual_best.solved);
  json["lacks_runs"] = row.virtual_best.partial;
  if (published == Published::kShow) json["published"] = published_json(study, row);
  return json;
}

Json entrant_json(const Entrant& entrant, const Scores& scores, std::size_t at) {
  const EntrantScore& score = scores.entrants[at];
  Json json{{"name", entrant.name},
            {"solved", json_number(scores.total().tallies[at].solved)},
            {"par2_s", json_number(scores.par2_s(scores.total().tallies[at]))}};
  if (entrant.is_portfolio()) {
    json["portfolio"] = entrant.parts;
  } else {
    json["alone"] = score.alone;
    json["command"] = entrant.solver.command;
    json["version"] = entrant.solver.version;
    json["checksum"] = entrant.solver.checksum;
  }
  for (std::size_t seed = 0; seed < entrant.seeds.size(); ++seed) {
    json["solved_by_seed"][std::to_string(entrant.seeds[seed])] = score.solved_by_seed[seed];
  }
  for (const Result result : kResults) {
    json["runs"][std::string(to_string(result))] = score.runs[static_cast<std::size_t>(result)];
  }
  json["runs"]["pending"] = score.pending;
  return json;
}

}  // namespace

std::string report_json(const Study& study, Published published) {
  const Scores scores = score(study);
  Json json = notices_json(study);
  json["campaigns"] = study.campaigns;
  json["complete"] = study.complete;
  json["cutoff_s"] = json_number(study.cutoff_s);
  for (const char* key : {"hosts", "solvers", "families", "classes", "logics"}) json[key] = Json::array();
  for (const Host& host : study.hosts) json["hosts"].push_back({{"name", host.name}, {"processor", host.processor}});
  for (std::size_t at = 0; at < study.entrants.size(); ++at) {
    json["solvers"].push_back(entrant_json(study.entrants[at], scores, at));
  }
  for (const FamilyRow& row : scores.rows) {
    if (row.kind == RowKind::kTotal) continue;
    const char* key = row.kind == RowKind::kFamily ? "families" : row.kind == RowKind::kClass ? "classes" : "logics";
    json[key].push_back(row_json(study, row, published));
  }
  json["total"] = row_json(study, scores.total(), published);
  json["virtual_best"] = {{"solved", json_number(scores.total().virtual_best.solved)},
                          {"par2_s", json_number(scores.par2_s(scores.total().virtual_best))}};
  return print_json(json);
}

}  // namespace localsmt::batch
