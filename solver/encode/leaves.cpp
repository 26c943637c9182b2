#include "encode/leaves.h"

#include <algorithm>
#include <set>

namespace localsmt::engine {
namespace {

// A longer path becomes one gate, so that a deep tree is not copied at each level.
constexpr std::size_t kMaxPath = 4;
// A shared `ite` this shallow is opened for each of its users, if that leaves only constants.
constexpr int kSmallDepth = 3;

bool is_lone(const Polynomial& value) { return value.summands.size() == 1 && is_variable(value.summands[0].monomial); }
bool is_plain(const Polynomial& value) {
  return is_lone(value) && value.summands[0].coefficient == 1 && value.constant == 0;
}

}  // namespace

const Leaves& LeafFinder::of(VarId var) {
  if (index(var) >= leaves_.size()) leaves_.resize(formula_.variable_count());
  if (leaves_[var]) return *leaves_[var];
  Leaves found;
  open_choice(*definitions_.find(monomial_of(var)), {nullptr, 1, 0, {}, {}}, found);
  while (!open_.empty()) {
    const Branch branch = std::move(open_.back());
    open_.pop_back();
    visit(branch, found);
  }
  merge(found);
  return *(leaves_[var] = std::make_unique<Leaves>(std::move(found)));
}

std::optional<LeafFinder::Test> LeafFinder::test_of(const Definition& definition) const {
  if (atom_of(definition.test) == atom_of(kTrueLiteral)) return std::nullopt;
  const Atom& atom = formula_.atom(definition.test);
  const std::optional<VarId> subject = formula_.lone_variable(atom.sum);
  if (!subject) return std::nullopt;
  if (atom.relation == Relation::kEqual) return Test{*subject, atom.bound, is_negated(definition.test)};
  // An equation with an end of the domain has become a bound.
  const Interval& domain = formula_.domain(*subject);
  if (domain.lower == atom.bound) return Test{*subject, atom.bound, is_negated(definition.test)};
  if (domain.upper == atom.bound + 1) return Test{*subject, atom.bound + 1, !is_negated(definition.test)};
  return std::nullopt;
}

const Leaves* LeafFinder::only_constants(VarId var) const {
  return index(var) < leaves_.size() && leaves_[var] && leaves_[var]->others.empty() ? leaves_[var].get() : nullptr;
}

bool LeafFinder::is_small(const Polynomial& value, const std::optional<Test>& known, int depth) const {
  if (!is_lone(value)) return value.is_constant();
  if (known && value.summands[0].monomial == monomial_of(known->subject)) return true;
  const Definition* inner = depth > 0 ? definitions_.find(value.summands[0].monomial) : nullptr;
  return inner != nullptr && inner->condition != kTrueEdge && is_small(inner->then, known, depth - 1) &&
         is_small(inner->otherwise, known, depth - 1);
}

void LeafFinder::visit(const Branch& branch, Leaves& found) {
  const Polynomial& value = *branch.value;
  const Integer offset = branch.offset + branch.scale * value.constant;
  if (value.is_constant()) return found.constants.push_back({circuit_.all(branch.path), offset});
  if (is_lone(value)) {
    const auto& [monomial, coefficient] = value.summands[0];
    const Integer scale = branch.scale * coefficient;
    if (branch.known && monomial == monomial_of(branch.known->subject))
      return found.constants.push_back({circuit_.all(branch.path), offset + scale * branch.known->value});
    const Definition* inner = definitions_.find(monomial);
    if (inner != nullptr &&
        ((is_plain(value) && !inner->is_shared) || is_small(value, branch.known, branch.known ? kSmallDepth : 1)))
      return open_choice(*inner, {nullptr, scale, offset, branch.path, branch.known}, found);
  }
  Polynomial scaled{{}, branch.offset};
  scaled.append(value, branch.scale);
  found.others.push_back({circuit_.all(branch.path), std::move(scaled)});
}

std::optional<LeafFinder::Branch> LeafFinder::below(const Branch& branch, Edge condition, const Polynomial* value) {
  if (condition == kFalseEdge || std::ranges::count(branch.path, ~condition) != 0) return std::nullopt;
  Branch inner{value, branch.scale, branch.offset, {}, branch.known};
  inner.path.reserve(branch.path.size() + 1);
  if (branch.path.size() < kMaxPath) {
    inner.path = branch.path;
  } else {
    inner.path = {circuit_.all(branch.path)};
  }
  inner.path.push_back(condition);
  return inner;
}

void LeafFinder::open_choice(const Definition& definition, const Branch& branch, Leaves& found) {
  if (const std::optional<Test> test = test_of(definition))
    return open_switch(definition, test->subject, branch, found);
  if (auto other = below(branch, ~definition.condition, &definition.otherwise)) open_.push_back(std::move(*other));
  if (auto then = below(branch, definition.condition, &definition.then)) open_.push_back(std::move(*then));
}

void LeafFinder::open_switch(const Definition& first, VarId subject, const Branch& branch, Leaves& found) {
  std::set<Integer> tested;
  std::vector<Edge> misses;
  const Polynomial* rest = nullptr;
  for (const Definition* link = &first; link != nullptr && (link == &first || !link->is_shared);) {
    std::optional<Test> test = test_of(*link);
    if (!test || test->subject != subject) break;
    const Edge hit = negate_if(link->condition, test->is_negated);
    const Polynomial* arm = test->is_negated ? &link->otherwise : &link->then;
    rest = test->is_negated ? &link->then : &link->otherwise;
    if (tested.insert(test->value).second) {
      misses.push_back(~hit);
      if (std::optional<Branch> inner = below(branch, hit, arm)) {
        inner->known = std::move(test);
        open_.push_back(std::move(*inner));
      }
    }
    link = is_plain(*rest) ? definitions_.find(rest->summands[0].monomial) : nullptr;
    if (is_plain(*rest) && rest->summands[0].monomial == monomial_of(subject)) break;
  }

  const Leaves* values = allowance_ > 0 ? only_constants(subject) : nullptr;
  if (values != nullptr) allowance_ -= static_cast<std::int64_t>(values->size());
  const bool keeps_subject = is_plain(*rest) && rest->summands[0].monomial == monomial_of(subject);
  if (values != nullptr && (keeps_subject || values->size() <= tested.size())) {
    for (const Leaves::Constant& constant : values->constants) {
      std::optional<Branch> inner = tested.contains(constant.value) ? std::nullopt : below(branch, constant.path, rest);
      if (inner && keeps_subject) {
        found.constants.push_back({circuit_.all(inner->path), branch.offset + branch.scale * constant.value});
      } else if (inner) {
        // Some tested value is none of the subject's after all.
        if (auto whole = below(branch, circuit_.all(std::move(misses)), rest)) open_.push_back(std::move(*whole));
        return;
      }
    }
  } else if (std::optional<Branch> inner = below(branch, circuit_.all(std::move(misses)), rest)) {
    open_.push_back(std::move(*inner));
  }
}

// Equal leaves are one, reached on any of their paths.
void LeafFinder::merge(Leaves& found) {
  const auto merge_equal = [&](auto& leaves) {
    auto kept = leaves.begin();
    for (auto first = leaves.begin(), end = first; first != leaves.end(); first = end) {
      std::vector<Edge> paths;
      for (; end != leaves.end() && end->value == first->value; ++end) paths.push_back(end->path);
      first->path = paths.size() == 1 ? paths[0] : circuit_.any(std::move(paths));
      if (first->path != kFalseEdge) std::swap(*kept++, *first);
    }
    leaves.erase(kept, leaves.end());
  };
  std::ranges::sort(found.constants, {}, &Leaves::Constant::value);
  std::ranges::stable_sort(found.others, {}, [](const Leaves::Other& leaf) {
    return std::pair(leaf.value.summands[0].monomial, leaf.value.constant);
  });
  merge_equal(found.constants);
  merge_equal(found.others);
}

}  // namespace localsmt::engine
