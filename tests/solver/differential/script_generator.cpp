#include "solver/differential/script_generator.h"

#include "smtlib/printer.h"

namespace localsmt::engine {
namespace {

using Words = std::vector<std::string>;

// Braced lists are evaluated in order, so the same seed gives the same script with every compiler.
std::string list(const Words& words) {
  std::string text;
  for (const std::string& word : words) text.append(text.empty() ? "(" : " ").append(word);
  return text + ')';
}

class Generator {
 public:
  explicit Generator(generators::Random& random) : random_(random), huge_(random.percent(40)) {}

  RandomScript generate() {
    script_.preamble =
        "(define-sort Number () Int)(declare-fun x () Int)(declare-const |y;1| Number)(declare-const z Int)"
        "(declare-const p Bool)(declare-fun q () Bool)\n";
    for (std::size_t constant = 0; constant < RandomScript::kIntegers; ++constant) {
      script_.centres.push_back(huge_ && random_.percent(50) ? boundary() : 0);
    }
    script_.preamble += list({"define-fun f ((x Int) (p Bool)) Int", integer(2)}) + '\n';
    can_call_ = true;
    script_.preamble += list({"define-fun g ((z Int)) Bool", boolean(2)}) + '\n';
    can_call_predicate_ = true;
    script_.preamble += list({"define-const k Int", integer(1)}) + '\n';
    integers_.emplace_back("k");
    at_top_level_ = true;
    for (auto count = random_.between(1, 4); count > 0; --count) script_.formulas.push_back(boolean(3));
    return script_;
  }

 private:
  std::string pick(const Words& words) { return words[random_.below(words.size())]; }

  Integer boundary() {
    const std::vector<std::size_t> exponents{31, 32, 62, 63, 64, 127, 130};
    const Integer power = Integer::power_of_two(exponents[random_.below(exponents.size())]);
    return power * random_.sign();
  }

  std::string numeral() {
    Integer value = random_.between(-4, 4);
    if (huge_ && random_.percent(35)) {
      value += random_.percent(30) ? boundary() : script_.centres[random_.below(script_.centres.size())];
    }
    return integer_text(value);
  }

  std::string several(const std::string& head, std::string (Generator::*make)(int), int depth, int fewest) {
    Words words{head};
    for (auto count = random_.between(fewest, 3); count > 0; --count) words.push_back((this->*make)(depth));
    return list(words);
  }

  // Rebinds declared names, so that scopes and parallel binding matter.
  std::string let(std::string (Generator::*make)(int), int depth) {
    const std::string bindings = list({list({pick({"x", "z"}), integer(depth)}), list({"q", boolean(depth)})});
    return list({"let", bindings, (this->*make)(depth)});
  }

  std::string integer(int depth) {
    if (depth-- == 0 || random_.percent(25)) return random_.percent(65) ? pick(integers_) : numeral();
    switch (random_.below(12)) {
      case 0:
      case 1:
        return several("+", &Generator::integer, depth, 2);
      case 2:
        return several("-", &Generator::integer, depth, 1);
      case 3:
        return several("*", &Generator::integer, 0, 2);
      case 4:
        return list({"*", integer(depth), integer(depth)});
      case 5:
        return list({pick({"div", "mod", "*"}), integer(depth), numeral()});
      case 6:
        return list({pick({"div", "mod"}), integer(depth), integer(depth)});
      case 7:
        return list({"abs", integer(depth)});
      case 8:
        return list({"ite", boolean(depth), integer(depth), integer(depth)});
      case 9:
        return let(&Generator::integer, depth);
      case 10:
        return can_call_ ? list({"f", integer(depth), boolean(depth)}) : "(as z Int)";
      default:
        return list({"*", numeral(), integer(depth)});
    }
  }

  std::string boolean(int depth) {
    if (depth-- == 0) return pick({"p", "q", "p", "q", "|p|", "true", "false"});
    switch (random_.below(14)) {
      case 0:
      case 1:
        return several(pick({"and", "or"}), &Generator::boolean, depth, 1);
      case 2:
      case 3:
        return several(pick({"=>", "xor", "=", "distinct"}), &Generator::boolean, depth, 2);
      case 4:
        return list({"not", boolean(depth)});
      case 5:
        return list({"ite", boolean(depth), boolean(depth), boolean(depth)});
      case 6:
        return let(&Generator::boolean, depth);
      case 7:
        return list({"(_ divisible 3)", integer(depth)});
      case 8:
        return can_call_predicate_ ? list({"g", integer(depth)}) : "(as q Bool)";
      case 9:
        return at_top_level_ ? list({"!", boolean(depth), ":named", std::to_string(labels_++).insert(0, "n")}) : "p";
      default:
        return several(pick({"<", "<=", ">", ">=", "=", "distinct"}), &Generator::integer, depth, 2);
    }
  }

  generators::Random& random_;
  bool huge_;
  bool can_call_ = false;
  bool can_call_predicate_ = false;
  bool at_top_level_ = false;
  int labels_ = 0;
  Words integers_{"x", "|y;1|", "z"};
  RandomScript script_;
};

}  // namespace

RandomScript random_script(generators::Random& random) { return Generator(random).generate(); }

std::string integer_text(const Integer& value) {
  std::string text;
  append_value(text, Sort::kInt, value);
  return text;
}

}  // namespace localsmt::engine
