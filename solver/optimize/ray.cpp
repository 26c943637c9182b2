#include "optimize/ray.h"

#include <algorithm>

#include "check/evaluator.h"

namespace localsmt::engine::optimizing {
namespace {

// An integer term becomes its slope, and a Boolean one the condition under which it keeps its truth.
class Slopes {
 public:
  Slopes(const TermStore& terms, const Model& model, std::size_t choice, RayFormula& ray)
      : terms_(terms),
        evaluator_(terms, model),
        choice_(choice),
        ray_(ray.terms),
        zero_(ray_.numeral(0)),
        slopes_(terms.size(), zero_),
        keeps_(terms.size(), TermStore::kTrue) {}

  void visit(TermId term) {
    conditions_.clear();
    const std::span<const TermId> arguments = terms_.arguments(term);
    const Kind kind = terms_.kind(term);
    if (kind == Kind::kAnd || kind == Kind::kOr) return visit_junction(term, kind == Kind::kOr ? 1 : 0);
    if (kind == Kind::kIte) {
      const TermId taken = arguments[value(arguments[0]) != 0 ? 1 : 2];
      conditions_ = {keeps_[arguments[0]], keeps_[taken]};
      slopes_[term] = slopes_[taken];
    } else {
      for (const TermId argument : arguments) conditions_.push_back(keeps_[argument]);
      if (terms_.sort(term) == Sort::kInt) {
        slopes_[term] = slope_of(term);
      } else if (!arguments.empty() && terms_.sort(arguments[0]) == Sort::kInt) {
        keep_order(term);
      }
    }
    // A term without a value, such as a division by zero that the model leaves open, cannot be followed.
    if (!evaluator_.evaluate(term)) conditions_.push_back(TermStore::kFalse);
    std::erase(conditions_, TermStore::kTrue);
    if (!conditions_.empty()) keeps_[term] = ray_.apply(Kind::kAnd, conditions_);
  }

  TermId keeps(TermId term) const { return keeps_[term]; }
  TermId falls(TermId term) { return ray_.apply(Kind::kLessEqual, {slopes_[term], ray_.numeral(-1)}); }

 private:
  Integer value(TermId term) { return evaluator_.evaluate(term).value_or(0); }
  void require(Kind relation, TermId left, TermId right) { conditions_.push_back(ray_.apply(relation, {left, right})); }

  void visit_junction(TermId term, const Integer& deciding) {
    const bool decided = evaluator_.evaluate(term) == deciding;
    for (const TermId argument : terms_.arguments(term)) {
      if (!decided || evaluator_.evaluate(argument) == deciding) conditions_.push_back(keeps_[argument]);
    }
    keeps_[term] = ray_.apply(decided ? Kind::kOr : Kind::kAnd, conditions_);
  }

  void keep_order(TermId term) {
    std::vector<TermId> sides(terms_.arguments(term).begin(), terms_.arguments(term).end());
    std::ranges::stable_sort(sides, {}, [&](TermId side) { return value(side); });
    for (std::size_t next = 1; next < sides.size(); ++next) {
      const bool tied = terms_.kind(term) != Kind::kLessEqual && value(sides[next - 1]) == value(sides[next]);
      require(tied ? Kind::kEqual : Kind::kLessEqual, slopes_[sides[next - 1]], slopes_[sides[next]]);
    }
  }

  TermId slope_of(TermId term) {
    const std::span<const TermId> arguments = terms_.arguments(term);
    std::vector<TermId> parts;
    for (const TermId argument : arguments) parts.push_back(slopes_[argument]);
    const Kind kind = terms_.kind(term);
    if (kind == Kind::kVariable) return ray_.variable(Sort::kInt);
    if (std::ranges::count(parts, zero_) == std::ssize(parts)) return zero_;
    if (kind == Kind::kMultiply) return slope_of_product(arguments);
    if (kind == Kind::kAbs) {
      const TermId slope = value(arguments[0]) < 0 ? ray_.apply(Kind::kNegate, parts) : parts[0];
      require(Kind::kLessEqual, zero_, slope);
      return slope;
    }
    if (kind != Kind::kDiv && kind != Kind::kMod) return ray_.apply(kind, parts);
    const TermId quotient = value(arguments[1]) == 0 ? zero_ : ray_.variable(Sort::kInt);
    require(Kind::kEqual, parts[1], zero_);
    require(Kind::kEqual, parts[0], ray_.apply(Kind::kMultiply, {ray_.numeral(value(arguments[1])), quotient}));
    return kind == Kind::kDiv ? quotient : zero_;
  }

  TermId slope_of_product(std::span<const TermId> factors) {
    std::size_t moving = choice_ % factors.size();
    while (slopes_[factors[moving]] == zero_) moving = (moving + 1) % factors.size();
    std::vector<TermId> parts{slopes_[factors[moving]]};
    for (std::size_t position = 0; position < factors.size(); ++position) {
      if (position == moving) continue;
      require(Kind::kEqual, slopes_[factors[position]], zero_);
      parts.push_back(ray_.numeral(value(factors[position])));
    }
    return ray_.apply(Kind::kMultiply, parts);
  }

  const TermStore& terms_;
  Evaluator evaluator_;
  std::size_t choice_;
  TermStore& ray_;
  TermId zero_;
  Table<TermId, TermId> slopes_;
  Table<TermId, TermId> keeps_;  // of an integer term: the condition under which it has its slope
  std::vector<TermId> conditions_;
};

}  // namespace

RayFormula ray_formula(const TermStore& terms, std::span<const TermId> assertions, TermId cost, const Model& model,
                       std::size_t choice) {
  std::vector<TermId> roots(assertions.begin(), assertions.end());
  roots.push_back(cost);
  RayFormula ray;
  Slopes slopes(terms, model, choice, ray);
  for (const TermId term : terms.reachable(roots)) slopes.visit(term);
  for (const TermId root : roots) ray.assertions.push_back(slopes.keeps(root));
  ray.assertions.push_back(slopes.falls(cost));
  return ray;
}

}  // namespace localsmt::engine::optimizing
