#include "store/journal_line.h"

#include <fmt/format.h>
#include <zlib.h>

#include <cmath>
#include <nlohmann/json.hpp>

namespace localsmt::batch {
namespace {

using Json = nlohmann::json;

constexpr std::size_t kSealLength = std::string_view(R"(,"crc":"01234567"})").size();

std::string seal(std::string_view body) {
  return fmt::format(R"(,"crc":"{:08x}"}})", crc32_z(0, reinterpret_cast<const Bytef*>(body.data()), body.size()));
}

std::string quote(const std::string& text) { return Json(text).dump(-1, ' ', false, Json::error_handler_t::replace); }

}  // namespace

RunRecord as_journaled(RunRecord run) {
  run.cpu_s = std::round(run.cpu_s * 1e4) / 1e4;
  run.wall_s = std::round(run.wall_s * 1e4) / 1e4;
  run.max_rss_mb = std::round(run.max_rss_mb * 10) / 10;
  return run;
}

std::string format_journal_line(const Campaign& campaign, const RunRecord& run) {
  const Instance& instance = campaign.instances[run.instance];
  const std::string body = fmt::format(
      R"({{"instance":{},"checksum":"{:016x}","solver":{},"seed":{},"result":"{}","model":"{}","cpu_s":{:.4f},)"
      R"("wall_s":{:.4f},"max_rss_mb":{:.1f},"host":{},"round":{},"reason":{})",
      quote(instance.name), instance.checksum, quote(campaign.solvers[run.solver].name), run.seed,
      to_string(run.result), to_string(run.model), run.cpu_s, run.wall_s, run.max_rss_mb, quote(run.host), run.round,
      quote(run.reason));
  return body + seal(body) + '\n';
}

std::optional<JournalEntry> parse_journal_line(std::string_view line) {
  if (line.ends_with('\r')) line.remove_suffix(1);
  if (line.size() < kSealLength || !line.ends_with(seal(line.substr(0, line.size() - kSealLength))))
    return std::nullopt;
  try {
    const Json json = Json::parse(line);
    return JournalEntry{.instance = json.at("instance"),
                        .checksum = std::stoull(json.at("checksum").get<std::string>(), nullptr, 16),
                        .solver = json.at("solver"),
                        .run = {.seed = json.at("seed"),
                                .result = parse_result(json.at("result").get<std::string>()).value(),
                                .model = parse_model_check(json.at("model").get<std::string>()).value(),
                                .round = json.at("round"),
                                .cpu_s = json.at("cpu_s"),
                                .wall_s = json.at("wall_s"),
                                .max_rss_mb = json.at("max_rss_mb"),
                                .host = json.at("host"),
                                .reason = json.at("reason")}};
  } catch (const std::exception&) {
    return std::nullopt;
  }
}

}  // namespace localsmt::batch
