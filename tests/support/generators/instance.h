// A script under construction, and the model planted in it. Terms are plain SMT-LIB text, so that the generators
// share no code with the solver that they test.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace localsmt::generators {

using Term = std::string;
using Terms = std::vector<Term>;

Term number(std::int64_t value);
Term call(std::string_view function, const Terms& arguments);
// These three take any number of arguments, none included.
Term all_of(const Terms& terms);
Term any_of(const Terms& terms);
Term sum(const Terms& terms);
Term literal(const Term& atom, bool positive);
// `left - right RELATION bound`, the one form of atom that QF_IDL has.
Term difference(std::string_view relation, const Term& left, const Term& right, std::int64_t bound);

class Instance {
 public:
  // Each declares a constant, plants its value, and returns its name.
  Term integer(Term name, std::int64_t planted);
  Term boolean(Term name, bool planted);

  void require(const Term& formula);

  std::string script(std::string_view logic, std::string_view source) const;
  std::string model() const;

 private:
  void declare(const Term& name, std::string_view sort, const Term& planted);

  std::string declarations_;
  std::string assertions_;
  std::string definitions_;
};

}  // namespace localsmt::generators
