#include "generators/program.h"

namespace localsmt::generators {
namespace {

constexpr std::size_t kInputs = 2;
constexpr int kAttemptsPerStep = 2000;

class ProgramDrawer {
 public:
  ProgramDrawer(const ProgramShape& shape, Random& random) : shape_(shape), random_(random) {}

  // Fails if the invariants leave the ranking function no room to decrease.
  std::optional<Program> draw() && {
    program_.variables = shape_.variables;
    for (std::size_t index = 0; index < shape_.variables + kInputs; ++index) centre_.push_back(random_.between(-4, 9));
    draw_invariants();
    program_.ranking = draw_form(3, centre_, 0);
    program_.ranking.constant += random_.between(2, 6);

    const auto entry = draw_step(std::nullopt, 0, false);
    if (!entry) return std::nullopt;
    program_.entry = *entry;
    for (std::size_t index = 0; index < shape_.loops; ++index) {
      // The first transitions form a cycle through all locations.
      const bool on_cycle = index < shape_.locations;
      const std::size_t source = on_cycle ? index : random_.below(shape_.locations);
      const std::size_t target = on_cycle ? (index + 1) % shape_.locations : random_.below(shape_.locations);
      const auto loop =
          !on_cycle && random_.percent(10) ? draw_disabled(source, target) : draw_step(source, target, index == 0);
      if (!loop) return std::nullopt;
      program_.loops.push_back(*loop);
    }
    random_.shuffle(program_.loops);
    while (program_.exits.size() < shape_.exits) {
      program_.exits.push_back(draw_disabled(program_.exits.size() % shape_.locations, 0));
    }
    for (std::size_t location = 0; location < shape_.locations; ++location) draw_assertion(location);
    return std::move(program_);
  }

 private:
  LinearForm constant(std::int64_t value) const { return {Values(centre_.size()), value}; }

  // Over one to `most` variables, and true at `point` by up to `slack`.
  LinearForm draw_form(std::size_t most, const Values& point, std::int64_t slack) {
    LinearForm form = constant(0);
    for (std::size_t left = 1 + random_.below(most); left > 0; --left) {
      const std::size_t variable = random_.below(shape_.variables);
      form.coefficients[variable] = random_.sign();
    }
    form.constant = -form.at(point) - random_.between(0, slack);
    return form;
  }

  // As in real programs, neighbouring locations share most of their invariants.
  void draw_invariants() {
    std::vector<LinearForm> current(shape_.invariants);
    for (std::size_t location = 0; location < shape_.locations; ++location) {
      for (LinearForm& invariant : current) {
        if (location == 0 || random_.percent(30)) invariant = draw_form(4, centre_, 1);
      }
      program_.invariants.push_back(current);
    }
  }

  const std::vector<LinearForm>& premises(const Transition& transition) const {
    static const std::vector<LinearForm> kNone;
    return transition.source ? program_.invariants[*transition.source] : kNone;
  }

  static bool all_hold(const std::vector<LinearForm>& forms, const Values& point) {
    return std::all_of(forms.begin(), forms.end(), [&](const LinearForm& form) { return form.at(point) <= 0; });
  }

  LinearForm draw_assignment(std::size_t variable) {
    LinearForm value = constant(0);
    const bool keeps_old_value = random_.percent(75);
    if (keeps_old_value) value.coefficients[variable] = 1;
    if (keeps_old_value && random_.percent(100 - 200 / (shape_.variables + 2))) return value;
    if (keeps_old_value || random_.percent(30)) value.constant = random_.between(-2, 2);
    if (random_.percent(50)) {
      const std::size_t other = random_.below(centre_.size());
      value.coefficients[other] += random_.sign();
    }
    return value;
  }

  // A transition whose guards and update prove nothing yet.
  Transition draw_transition(std::optional<std::size_t> source, std::size_t target) {
    Transition transition;
    transition.source = source;
    transition.target = target;
    do {
      transition.witness = centre_;
      for (std::int64_t& value : transition.witness) value += random_.between(-1, 1);
    } while (!all_hold(premises(transition), transition.witness) && random_.percent(95));
    if (!all_hold(premises(transition), transition.witness)) transition.witness = centre_;

    for (std::size_t left = 1 + random_.below(2 + shape_.variables / 2); left > 0; --left) {
      const bool is_equality = random_.percent(25);
      transition.guards.push_back({draw_form(2, transition.witness, is_equality ? 0 : 3), is_equality});
    }
    for (std::size_t variable = 0; variable < shape_.variables; ++variable) {
      transition.update.push_back(draw_assignment(variable));
    }
    return transition;
  }

  // Takes invariants, and now and then a guard, away from the conclusion, and makes the rest a new guard. The witness
  // stays inside the guards if it satisfies the conclusion.
  Proof prove(Transition& transition, const LinearForm& conclusion, bool insists_on_invariants) {
    const bool keeps_witness = conclusion.at(transition.witness) <= 0;
    LinearForm rest = conclusion;
    const auto take = [&](const LinearForm& premise, std::int64_t factor, bool may_grow) -> std::int64_t {
      const LinearForm smaller = rest.plus(-factor, premise);
      if (keeps_witness && smaller.at(transition.witness) > 0) return 0;
      if (!may_grow && smaller.variable_count() >= rest.variable_count()) return 0;
      rest = smaller;
      return factor;
    };

    Proof proof;
    for (const LinearForm& invariant : premises(transition)) {
      const std::int64_t factor = insists_on_invariants && random_.percent(20) ? 2 : 1;
      proof.of_invariants.push_back(take(invariant, factor, insists_on_invariants));
    }
    for (const Guard& guard : transition.guards) {
      const std::int64_t factor = guard.is_equality ? random_.sign() : 1;
      const bool may_grow = rest.variable_count() > 0 && random_.below(transition.guards.size()) == 0;
      proof.of_guards.push_back(take(guard.form, factor, may_grow));
    }
    if (rest.variable_count() > 0 || rest.constant > 0) {
      transition.guards.push_back({rest, false});
      proof.of_guards.push_back(1);
    }
    return proof;
  }

  std::optional<Transition> draw_step(std::optional<std::size_t> source, std::size_t target, bool must_decrease) {
    const bool ranked = shape_.ranked && source.has_value();
    const bool decreases = ranked && (must_decrease || random_.percent(10));
    for (int attempt = 0; attempt < kAttemptsPerStep; ++attempt) {
      Transition step = draw_transition(source, target);
      std::vector<LinearForm> kept;
      for (const LinearForm& invariant : program_.invariants[target]) kept.push_back(invariant.after(step.update));
      const LinearForm growth =
          program_.ranking.after(step.update).plus(-1, program_.ranking).plus(1, constant(decreases ? 1 : 0));
      const LinearForm negated_rank = constant(0).plus(-1, program_.ranking);
      if (!all_hold(kept, step.witness) || (ranked && !all_hold({growth, negated_rank}, step.witness))) continue;

      for (const LinearForm& invariant : kept) step.consecution.push_back(prove(step, invariant, false));
      if (ranked) step.non_increasing = prove(step, growth, growth.variable_count() > 0);
      if (decreases) {
        step.decreasing = step.non_increasing;
        step.bounded = prove(step, negated_rank, true);
      }
      return step;
    }
    return std::nullopt;
  }

  Transition draw_disabled(std::size_t source, std::size_t target) {
    Transition transition = draw_transition(source, target);
    // The encoding asks for a contradiction by a margin of two.
    transition.disabled = prove(transition, constant(2), true);
    return transition;
  }

  void draw_assertion(std::size_t location) {
    Transition path = draw_transition(location, location);
    const LinearForm claim = draw_form(2, path.witness, 4);
    Proof proof = prove(path, claim, true);
    program_.assertions.push_back({std::move(path), claim, std::move(proof)});
  }

  const ProgramShape& shape_;
  Random& random_;
  Values centre_;  // a state that satisfies every invariant
  Program program_;
};

}  // namespace

Program draw_program(const ProgramShape& shape, Random& random) {
  while (true) {
    if (auto program = ProgramDrawer(shape, random).draw()) return std::move(*program);
  }
}

}  // namespace localsmt::generators
