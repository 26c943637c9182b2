#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <system_error>

#include "generators/families.h"
#include "generators/suites.h"

namespace localsmt::generators {
namespace {

constexpr int kFailed = 2;

struct Options {
  std::string family;
  std::size_t size = 10;
  std::uint64_t seed = 1;
  std::string model;
  std::string suite;
  std::string out;
  bool with_models = false;
};

void write_file(const std::filesystem::path& path, const std::string& text) {
  if (path.has_parent_path()) std::filesystem::create_directories(path.parent_path());
  std::ofstream file(path);
  if (!(file << text << std::flush)) throw std::system_error(errno, std::generic_category(), path.string());
}

std::string footer() {
  std::string text = "Families:\n";
  for (const Family& family : families()) {
    text += fmt::format("  {:20}{}  {} ({} to {})\n", family.name, family.logic, family.description, family.smallest,
                        family.largest);
  }
  return text +
         "\nExamples:\n"
         "  localsmt-generate queens --size 50 > queens.smt2\n"
         "  localsmt-generate mcm --size 6 --seed 3 --model mcm.model > mcm.smt2\n"
         "  localsmt-generate --suite hard --out generated\n";
}

void write_instances(const Options& options) {
  const auto recipes =
      options.suite.empty() ? std::vector<Recipe>{{options.family, options.size, options.seed}} : suite(options.suite);
  for (const Recipe& recipe : recipes) {
    const Generated generated = generate(recipe);
    if (!options.model.empty()) write_file(options.model, generated.model);
    if (!options.out.empty()) {
      const std::filesystem::path folder(options.out);
      write_file(folder / (generated.name + ".smt2"), generated.script);
      if (options.with_models) write_file(folder / (generated.name + ".model"), generated.model);
    } else if (!(std::cout << generated.script << std::flush)) {
      throw std::system_error(errno, std::generic_category(), "standard output");
    }
  }
}

int run(int argc, char** argv) {
  Options options;
  CLI::App app("Writes satisfiable SMT-LIB instances. The same arguments give the same text.", "localsmt-generate");
  auto* family = app.add_option("FAMILY", options.family, "See the list below");
  auto* size = app.add_option("--size", options.size, "Its meaning depends on the family")->capture_default_str();
  auto* seed = app.add_option("--seed", options.seed, "Picks the instance")->capture_default_str();
  auto* model = app.add_option("--model", options.model, "Write the planted model to this file");
  auto* out = app.add_option("--out", options.out, "Write into this folder, in SMT-LIB's layout");
  app.add_flag("--with-models", options.with_models, "Write NAME.model beside each NAME.smt2")->needs(out);
  app.add_option("--suite", options.suite, "Write a whole suite: demo, hard or boolean")
      ->needs(out)
      ->excludes(family, size, seed, model);
  app.footer(footer());
  try {
    app.parse(argc, argv);
    if (options.family.empty() && options.suite.empty()) throw CLI::RequiredError("FAMILY or --suite");
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kFailed;
  }
  write_instances(options);
  return 0;
}

}  // namespace
}  // namespace localsmt::generators

int main(int argc, char** argv) {
  try {
    return localsmt::generators::run(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "localsmt-generate: " << error.what() << '\n';
    return localsmt::generators::kFailed;
  }
}
