// What the JSON outputs and the pages share. For .cpp files only: the header it includes is heavy.
#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <string_view>

#include "report/study.h"

namespace localsmt::batch {

using Json = nlohmann::ordered_json;

// An object that opens with `wrong`, `disagreements` and `notes`.
Json notices_json(const Study& study);

// Hides the rounding errors of sums, and makes a whole count an integer.
Json json_number(double value);

// Indented, and pure ASCII, so that no control code reaches a terminal.
std::string print_json(const Json& json);

// Compact, and unable to end the script element that holds it.
std::string script_json(const Json& json);

// One self-contained file. The script finds `data`, the result of script_json, as a constant of that name.
std::string html_page(std::string_view title, std::string_view body, std::string_view data, std::string_view script);

}  // namespace localsmt::batch
