#include "solver/differential/small_formulas.h"

#include "generators/instance.h"

namespace localsmt::engine {
namespace {

using generators::call;
using generators::number;
using generators::Term;
using generators::Terms;

enum class Shape : std::uint8_t { kRows, kClauses, kProducts, kProgram, kCounting };

class Writer {
 public:
  explicit Writer(generators::Random& random)
      : random_(random), shape_(static_cast<Shape>(random.below(5))), is_boxed_(random.percent(75)) {}

  SmallFormula write() {
    for (std::size_t count = shape_ == Shape::kCounting ? 0 : 3; count > 0; --count) declare_integer();
    for (std::size_t count = shape_ == Shape::kCounting ? 6 : shape_ == Shape::kRows ? 0 : 1; count > 0; --count) {
      booleans_.push_back("p" + std::to_string(count));
      text_ += "(declare-const " + booleans_.back() + " Bool)";
      if (shape_ == Shape::kCounting) atoms_.push_back(call("ite", {booleans_.back(), "1", "0"}));
    }
    for (std::size_t step = 0; shape_ == Shape::kProgram && step < 4; ++step) define_switch();
    for (std::int64_t count = random_.between(3, 6); count > 0; --count) require(assertion());
    return {text_, is_boxed_ || shape_ == Shape::kCounting};
  }

 private:
  const Term& pick(const Terms& terms) { return terms[random_.below(terms.size())]; }
  Term small(std::int64_t reach) { return number(random_.between(-reach, reach)); }
  void require(const Term& formula) { text_ += "(assert " + formula + ")"; }

  void declare_integer() {
    const Term& name = atoms_.emplace_back("x" + std::to_string(atoms_.size()));
    text_ += "(declare-const " + name + " Int)";
    if (is_boxed_ || random_.percent(20)) require(call("<=", {number(-random_.between(0, kBoxReach)), name}));
    if (is_boxed_ || random_.percent(20)) require(call("<=", {name, number(random_.between(1, kBoxReach))}));
  }

  Term leaf(const Term& subject, int depth) {
    if (depth > 0 && random_.percent(30))
      return call("ite", {literal(), leaf(subject, depth - 1), leaf(subject, depth - 1)});
    if (random_.percent(70)) return small(2);
    return random_.percent(60) ? subject : call("+", {pick(atoms_), small(1)});
  }

  void define_switch() {
    const Term subject = random_.percent(80) ? atoms_.back() : pick(atoms_);
    Term value = random_.percent(60) ? subject : leaf(subject, 0);
    for (std::int64_t arms = random_.between(1, 5); arms > 0; --arms) {
      const Term test = call("=", {subject, small(2)});
      const Term arm = leaf(subject, 2);
      value = random_.percent(70) ? call("ite", {test, arm, value}) : call("ite", {call("not", {test}), value, arm});
    }
    atoms_.push_back("s" + std::to_string(atoms_.size()));
    text_ += "(define-fun " + atoms_.back() + " () Int " + value + ")";
  }

  Term summand() {
    Term term = pick(atoms_);
    while (shape_ == Shape::kProducts && random_.percent(40)) term = call("*", {term, pick(atoms_)});
    if (shape_ != Shape::kRows && random_.percent(4))
      term = call(pick({"div", "mod"}), {term, number(random_.between(2, 4) * random_.sign())});
    return call("*", {small(shape_ == Shape::kRows ? 9 : 3), term});
  }

  Term sum() {
    Terms terms = {summand()};
    for (std::size_t more = random_.below(shape_ == Shape::kCounting ? 5 : 3); more > 0; --more)
      terms.push_back(summand());
    return generators::sum(terms);
  }

  Term literal() {
    if (!booleans_.empty() && random_.percent(20)) return generators::literal(pick(booleans_), random_.percent(50));
    const Terms relations = {"<=", ">=", "<", "=", "=", "distinct"};
    if (shape_ == Shape::kProgram && random_.percent(80)) return call(pick(relations), {pick(atoms_), small(2)});
    return call(pick(relations), {sum(), small(4)});
  }

  Term assertion() {
    if (shape_ == Shape::kRows) {
      const std::int64_t lower = random_.between(-9, 9);
      if (random_.percent(60)) return call("<=", {number(lower), sum()});
      return call("<=", {number(lower), sum(), number(lower + random_.between(0, 6))});
    }
    Terms literals = {literal()};
    while (random_.percent(30))
      literals.push_back(random_.percent(70) ? literal() : call("and", {literal(), literal()}));
    return generators::any_of(literals);
  }

  generators::Random& random_;
  Shape shape_;
  bool is_boxed_;
  Terms atoms_;
  Terms booleans_;
  std::string text_;
};

}  // namespace

SmallFormula small_formula(generators::Random& random) { return Writer(random).write(); }

}  // namespace localsmt::engine
