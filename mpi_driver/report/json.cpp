#include "report/json.h"

#include <fmt/format.h>

#include <cmath>

#include "document/escape.h"

namespace localsmt::batch {
namespace {

constexpr std::string_view kStyle =
#include "style.css.inc"
    ;
constexpr std::string_view kCommonScripts =
#include "dom.js.inc"
#include "plot.js.inc"
    ;

constexpr std::string_view kPageStart = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<title>{}</title>
<link rel="icon" href="data:,">
<style>
{}</style>
</head>
<body>
<main>
<noscript><p class="card notice">This page needs JavaScript. localsmt-batch report prints the tables as text.</p></noscript>
{}</main>
<script id="data" type="application/json">)";
constexpr std::string_view kPageEnd = R"(</script>
<script>
"use strict";
{}{}</script>
</body>
</html>
)";

}  // namespace

Json notices_json(const Study& study) {
  Json json{{"wrong", Json::array()}, {"disagreements", Json::array()}, {"notes", study.notes}};
  for (const WrongAnswer& wrong : study.wrong) {
    json["wrong"].push_back(
        {{"instance", wrong.instance}, {"solver", wrong.solver}, {"seed", wrong.seed}, {"reason", wrong.reason}});
  }
  for (const Disagreement& one : study.disagreements) {
    json["disagreements"].push_back({{"instance", one.instance}, {"sat", one.sat}, {"unsat", one.unsat}});
  }
  return json;
}

Json json_number(double value) {
  const double rounded = std::round(value * 1e6) / 1e6;
  return rounded == std::floor(rounded) ? Json(std::llround(rounded)) : Json(rounded);
}

std::string print_json(const Json& json) { return json.dump(2, ' ', true, Json::error_handler_t::replace) + '\n'; }

std::string script_json(const Json& json) {
  std::string text;
  for (const char letter : json.dump(-1, ' ', false, Json::error_handler_t::replace)) {
    if (letter == '<') {
      text += "\\u003c";
    } else {
      text += letter;
    }
  }
  return text;
}

std::string html_page(std::string_view title, std::string_view body, std::string_view data, std::string_view script) {
  // The data may be large, so it is copied once.
  std::string page = fmt::format(kPageStart, escape_xml(title), kStyle, body);
  const std::string end = fmt::format(kPageEnd, kCommonScripts, script);
  page.reserve(page.size() + data.size() + end.size());
  page.append(data).append(end);
  return page;
}

}  // namespace localsmt::batch
