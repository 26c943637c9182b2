#include "store/campaign_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "store/files.h"

namespace localsmt::batch {
namespace {

using Json = nlohmann::ordered_json;

std::uint64_t read_hex(const Json& text) { return std::stoull(text.get<std::string>(), nullptr, 16); }

Instance read_instance(const Json& json) {
  return {.name = json.at("name"),
          .logic = json.at("logic"),
          .family = json.at("family"),
          .with_bool = json.at("class") == "with_bool",
          .declares_bool = json.at("declares_bool"),
          .expected = parse_status(json.at("expected").get<std::string>()).value(),
          .checksum = read_hex(json.at("checksum")),
          .stamp = read_hex(json.at("stamp"))};
}

Json instance_json(const Instance& instance) {
  return {{"name", instance.name},
          {"logic", instance.logic},
          {"family", instance.family},
          {"class", instance.with_bool ? "with_bool" : "without_bool"},
          {"declares_bool", instance.declares_bool},
          {"expected", to_string(instance.expected)},
          {"checksum", fmt::format("{:016x}", instance.checksum)},
          {"stamp", fmt::format("{:x}", instance.stamp)}};
}

void read_head(const Json& json, Campaign& campaign) {
  const Json& settings = json.at("settings");
  campaign.settings.cutoff_s = settings.at("cutoff_s");
  if (const Json& memory = settings.at("memory_bytes"); !memory.is_null()) {
    campaign.settings.memory_bytes = memory.get<std::uint64_t>();
  }
  json.at("seeds").get_to(campaign.seeds);
  for (const Json& solver : json.at("solvers")) {
    campaign.solvers.push_back({solver.at("name"), solver.at("command"), solver.at("version"), solver.at("checksum")});
  }
  for (const Json& host : json.at("hosts")) campaign.hosts.push_back({host.at("name"), host.at("processor")});
  campaign.rounds = json.at("rounds");
  campaign.retry.first_round = json.at("retry").at("first_round");
  for (const Json& word : json.at("retry").at("results")) {
    campaign.retry.results.push_back(parse_result(word.get<std::string>()).value());
  }
}

Json head_json(const Campaign& campaign) {
  const auto& memory = campaign.settings.memory_bytes;
  Json json{{"format_version", kFormatVersion},
            {"settings", {{"cutoff_s", campaign.settings.cutoff_s}, {"memory_bytes", memory ? Json(*memory) : Json()}}},
            {"seeds", campaign.seeds},
            {"solvers", Json::array()},
            {"hosts", Json::array()},
            {"rounds", campaign.rounds},
            {"retry", {{"results", Json::array()}, {"first_round", campaign.retry.first_round}}}};
  for (const Solver& solver : campaign.solvers) {
    json["solvers"].push_back({{"name", solver.name},
                               {"command", solver.command},
                               {"version", solver.version},
                               {"checksum", solver.checksum}});
  }
  for (const Host& host : campaign.hosts) json["hosts"].push_back({{"name", host.name}, {"processor", host.processor}});
  for (const Result result : campaign.retry.results) json["retry"]["results"].push_back(to_string(result));
  return json;
}

// Instances are taken one at a time: as one JSON tree, they would need several times the memory.
Campaign parse_campaign(std::istream& in) {
  Campaign campaign;
  std::string key;
  const Json head = Json::parse(in, [&](int depth, Json::parse_event_t event, Json& value) {
    if (depth == 1 && event == Json::parse_event_t::key) key = value;
    if (depth == 1 && event == Json::parse_event_t::value && key == "format_version" && value != kFormatVersion) {
      throw std::runtime_error(fmt::format("its format version is {}, which needs a later release", value.dump()));
    }
    if (depth != 2 || event != Json::parse_event_t::object_end || key != "instances") return true;
    campaign.instances.push_back(read_instance(value));
    return false;
  });
  read_head(head, campaign);
  const auto by_name = [](const Instance& left, const Instance& right) { return left.name < right.name; };
  if (!std::is_sorted(campaign.instances.begin(), campaign.instances.end(), by_name)) {
    std::sort(campaign.instances.begin(), campaign.instances.end(), by_name);
  }
  return campaign;
}

}  // namespace

Campaign read_campaign_file(const std::filesystem::path& folder) {
  const std::filesystem::path path = folder / kCampaignFile;
  std::ifstream in(path, std::ios::binary);
  if (!in) throw_file_error(path, "read a campaign");
  try {
    return parse_campaign(in);
  } catch (const std::exception& error) {
    throw std::runtime_error(fmt::format("{}: cannot read a campaign: {}", path.string(), error.what()));
  }
}

void write_campaign_file(const std::filesystem::path& folder, const Campaign& campaign) {
  write_whole_file(folder / kCampaignFile, [&](std::ostream& out) {
    std::string head = head_json(campaign).dump(2);
    head.erase(head.rfind("\n}"));
    out << head << ",\n  \"instances\": [";
    const char* separator = "\n    ";
    for (const Instance& instance : campaign.instances) {
      out << std::exchange(separator, ",\n    ") << instance_json(instance).dump();
    }
    out << "\n  ]\n}\n";
  });
}

}  // namespace localsmt::batch
