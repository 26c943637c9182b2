#include "cli/report_commands.h"

#include <unistd.h>

#include <CLI/CLI.hpp>
#include <cstdlib>
#include <memory>
#include <optional>

#include "campaign/request.h"
#include "diff/formats.h"
#include "diff/trend.h"
#include "report/campaign_set.h"
#include "report/estimate.h"
#include "report/report.h"
#include "store/files.h"

namespace localsmt::batch {
namespace {

struct ReportOptions {
  std::vector<std::string> folders;
  std::string format = "text";
  std::optional<double> cutoff_s;
  std::vector<std::string> portfolios;
  bool published = false;
  bool estimate = false;
  std::string population;
  bool checked_only = false;
};

struct DiffOptions {
  std::string base;
  std::string fresh;
  std::string format = "text";
  bool any_wrong = false;
};

void print(const std::string& text) {
  if (!write_all(STDOUT_FILENO, text)) throw_file_error("standard output", "cannot write");
}

std::string render(const Document& document, const std::string& format) {
  if (format == "markdown") return render_markdown(document);
  if (format == "latex") return render_latex(document);
  const bool styled = isatty(STDOUT_FILENO) != 0 && std::getenv("NO_COLOR") == nullptr;
  return render_text(document, styled ? TextDevice::kTerminal : TextDevice::kFile);
}

void report(const ReportOptions& options) {
  const CampaignSet campaigns(without_repeats(options.folders));
  Study study = make_study(campaigns.sources(), {.cutoff_s = options.cutoff_s, .checked_only = options.checked_only});
  for (const std::string& names : options.portfolios) add_portfolio(study, names);
  if (!options.population.empty()) {
    add_estimate(study, read_population(options.population));
  } else if (options.estimate) {
    add_estimate(study, {});
  }

  const Published published = options.published ? Published::kShow : Published::kHide;
  print(options.format == "csv"    ? report_csv(study, published)
        : options.format == "json" ? report_json(study, published)
        : options.format == "html" ? report_html(study, published)
                                   : render(report_document(study, published), options.format));
}

int diff(const DiffOptions& options) {
  const CampaignSet campaigns({options.base, options.fresh});
  const Diff found = compare(campaigns.sources().front(), campaigns.sources().back(),
                             options.any_wrong ? OldWrongAnswers::kCount : OldWrongAnswers::kForgive);
  print(options.format == "json"    ? diff_json(found)
        : options.format == "junit" ? diff_junit(found)
                                    : render(diff_document(found), options.format));
  const DiffVerdict verdict = found.verdict();
  return verdict == DiffVerdict::kClean ? kExitDone : verdict == DiffVerdict::kRegression ? kExitFinding : kExitFailed;
}

void add_report(CLI::App& app) {
  const auto options = std::make_shared<ReportOptions>();
  CLI::App& command = *app.add_subcommand("report", "Print the tables, or the page, of one campaign or several merged");
  command.add_option("DIR", options->folders, "A campaign's folder")->required();
  command.add_option("--format", options->format)
      ->check(CLI::IsMember({"text", "markdown", "csv", "latex", "json", "html"}))
      ->capture_default_str();
  command.add_option("--cutoff", options->cutoff_s, "Score again at this lower cutoff")->type_name("SECONDS");
  command
      .add_option("--portfolio", options->portfolios, "Add a column for A, then B, with half the time each; repeatable")
      ->type_name("A+B")
      ->allow_extra_args(false);
  command.add_flag("--published", options->published, "Show the paper's counts beside these");
  command.add_flag("--estimate", options->estimate, "Scale a sample to the set it was drawn from, with 95% intervals");
  command
      .add_option("--population", options->population,
                  "Estimate for a sample that you drew: lines of LOGIC/FAMILY COUNT")
      ->type_name("FILE");
  command.add_flag("--checked-only", options->checked_only, "Count only a sat whose model is valid");
  command.callback([options] { report(*options); });
}

void add_diff(CLI::App& app, int& exit_code) {
  const auto options = std::make_shared<DiffOptions>();
  CLI::App& command = *app.add_subcommand("diff", "Compare two campaigns; exit 1 on a regression, 2 if incomplete");
  command.add_option("BASE", options->base, "The campaign to compare with")->required();
  command.add_option("NEW", options->fresh, "The campaign to judge")->required();
  command.add_option("--format", options->format)
      ->check(CLI::IsMember({"text", "markdown", "json", "junit"}))
      ->capture_default_str();
  command.add_flag("--any-wrong", options->any_wrong, "A wrong answer is a regression even if BASE gave it too");
  command.callback([options, &exit_code] { exit_code = diff(*options); });
}

void add_trend(CLI::App& app) {
  const auto store = std::make_shared<std::string>();
  CLI::App& command = *app.add_subcommand("trend", "Print the page on the nights that nightly.sh has stored");
  command.add_option("STORE", *store, "The --store of nightly.sh")->required();
  command.callback([store] { print(trend_html(*store)); });
}

}  // namespace

void add_report_commands(CLI::App& app, int& exit_code) {
  add_report(app);
  add_diff(app, exit_code);
  add_trend(app);
}

}  // namespace localsmt::batch
