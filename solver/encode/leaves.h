// A tree of `ite`s as a list of its leaves, each with the condition under which it is reached. A chain that compares
// one variable with several constants is read as a switch: its arms exclude each other, and within an arm the variable
// is known. So a program counter keeps the few values that it can have (Kim, Somenzi and Jin, SAT 2009).
#pragma once

#include <memory>
#include <vector>

#include "encode/definitions.h"

namespace localsmt::engine {

// Exactly one of the paths holds.
struct Leaves {
  struct Constant {
    Edge path;
    Integer value;
  };
  struct Other {
    Edge path;
    Polynomial value;
  };

  // Ascending, each value once.
  std::vector<Constant> constants;
  std::vector<Other> others;

  std::size_t size() const { return constants.size() + others.size(); }
};

class LeafFinder {
 public:
  // `allowance` is the most values that switches may copy from their subjects, which could be quadratic.
  LeafFinder(const Formula& formula, Circuit& circuit, const Definitions& definitions, std::int64_t allowance)
      : formula_(formula), circuit_(circuit), definitions_(definitions), allowance_(allowance) {}

  // For a variable that stands for an `ite`. The result lasts as long as the finder.
  const Leaves& of(VarId var);

 private:
  struct Test {
    VarId subject;
    Integer value;
    // Whether the `then` branch is the one where they differ.
    bool is_negated;
  };
  // `scale * value + offset`, reached where all of `path` holds.
  struct Branch {
    const Polynomial* value;
    Integer scale;
    Integer offset;
    std::vector<Edge> path;
    // From the innermost arm around it.
    std::optional<Test> known;
  };

  std::optional<Test> test_of(const Definition& definition) const;
  const Leaves* only_constants(VarId var) const;
  bool is_small(const Polynomial& value, const std::optional<Test>& known, int depth) const;
  void visit(const Branch& branch, Leaves& found);
  void open_choice(const Definition& definition, const Branch& branch, Leaves& found);
  void open_switch(const Definition& first, VarId subject, const Branch& branch, Leaves& found);
  // Nothing, if the path cannot hold with `condition`.
  std::optional<Branch> below(const Branch& branch, Edge condition, const Polynomial* value);
  void merge(Leaves& found);

  const Formula& formula_;
  Circuit& circuit_;
  const Definitions& definitions_;
  std::int64_t allowance_;
  Table<VarId, std::unique_ptr<Leaves>> leaves_;
  std::vector<Branch> open_;
};

}  // namespace localsmt::engine
