#include "generators/instance.h"

#include <fmt/format.h>

namespace localsmt::generators {
namespace {

Term fold(std::string_view function, std::string_view neutral, const Terms& terms) {
  if (terms.empty()) return Term(neutral);
  return terms.size() == 1 ? terms.front() : call(function, terms);
}

}  // namespace

Term number(std::int64_t value) { return value < 0 ? fmt::format("(- {})", -value) : std::to_string(value); }

Term call(std::string_view function, const Terms& arguments) {
  Term term = "(";
  term += function;
  for (const Term& argument : arguments) term.append(" ").append(argument);
  return term += ')';
}

Term all_of(const Terms& terms) { return fold("and", "true", terms); }
Term any_of(const Terms& terms) { return fold("or", "false", terms); }
Term sum(const Terms& terms) { return fold("+", "0", terms); }
Term literal(const Term& atom, bool positive) { return positive ? atom : call("not", {atom}); }

Term difference(std::string_view relation, const Term& left, const Term& right, std::int64_t bound) {
  return call(relation, {call("-", {left, right}), number(bound)});
}

Term Instance::integer(Term name, std::int64_t planted) {
  declare(name, "Int", number(planted));
  return name;
}

Term Instance::boolean(Term name, bool planted) {
  declare(name, "Bool", planted ? "true" : "false");
  return name;
}

void Instance::declare(const Term& name, std::string_view sort, const Term& planted) {
  declarations_ += fmt::format("(declare-fun {} () {})\n", name, sort);
  definitions_ += fmt::format("  (define-fun {} () {} {})\n", name, sort, planted);
}

void Instance::require(const Term& formula) { assertions_ += fmt::format("(assert {})\n", formula); }

std::string Instance::script(std::string_view logic, std::string_view source) const {
  return fmt::format(
      "(set-info :smt-lib-version 2.6)\n(set-logic {})\n(set-info :source |{}|)\n(set-info :status sat)\n"
      "{}{}(check-sat)\n(exit)\n",
      logic, source, declarations_, assertions_);
}

std::string Instance::model() const { return fmt::format("(\n{})\n", definitions_); }

}  // namespace localsmt::generators
