#include "solver/differential/z3_oracle.h"

#include <unistd.h>

#include <cstdlib>
#include <fstream>

#include "smtlib/printer.h"
#include "solver/differential/script_generator.h"

namespace localsmt::engine {
namespace {

// Debian's Z3 lacks `divisible`.
std::string without_divisible(std::string text) {
  const std::string indexed = "(_ divisible 3)";
  for (std::size_t at = 0; (at = text.find(indexed, at)) != std::string::npos;) text.replace(at, indexed.size(), "by3");
  return text;
}

void pin_divisions(std::string& query, const std::string& operation, const std::map<Integer, Integer>& results) {
  for (const auto& [dividend, result] : results) {
    query += "(assert (= (" + operation + " " + integer_text(dividend) + " 0) " + integer_text(result) + "))";
  }
}

}  // namespace

void Z3Oracle::claim(const std::string& text, const Script& script, const Model& model, bool satisfied) {
  std::string query = without_divisible(text);
  for (const NamedConstant& constant : script.constants) {
    query += "(assert (= |" + constant.name + "| ";
    append_value(query, script.terms.sort(constant.term), model.values[script.terms.variable_number(constant.term)]);
    query += "))";
  }
  pin_divisions(query, "div", model.div_by_zero);
  pin_divisions(query, "mod", model.mod_by_zero);
  if (claims_.empty() || claims_.back().query != query) claims_.push_back({query, satisfied});
}

std::string Z3Oracle::first_disagreement() const {
  const std::string path = std::filesystem::temp_directory_path() / ("differential_" + std::to_string(getpid()));
  std::ofstream queries(path);
  queries << "(define-fun by3 ((n Int)) Bool (= (mod n 3) 0))\n";
  for (const Claim& each : claims_) {
    queries << "(push)" << each.query << "(check-sat-using (then simplify solve-eqs simplify smt))(pop)\n";
  }
  queries.close();
  const int status = std::system(("z3 -smt2 '" + path + "' > '" + path + ".out'").c_str());
  const std::vector<std::string> answers = read_lines(path + ".out");
  std::filesystem::remove(path);
  std::filesystem::remove(path + ".out");
  for (std::size_t position = 0; position < claims_.size(); ++position) {
    const std::string answer = position < answers.size() ? answers[position] : "nothing";
    if (answer == (claims_[position].satisfied ? "sat" : "unsat")) continue;
    return "z3 says " + answer + " on\n" + claims_[position].query;
  }
  return status == 0 ? "" : "z3 failed";
}

}  // namespace localsmt::engine
