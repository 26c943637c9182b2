#pragma once

namespace CLI {
class App;
}

namespace localsmt::batch {

// Adds `report`, `diff` and `trend`. The one that is chosen runs at the end of parsing, and may throw; `diff` sets
// `exit_code`.
void add_report_commands(CLI::App& app, int& exit_code);

}  // namespace localsmt::batch
