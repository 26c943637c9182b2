// Goes through terms and sorts with a stack of its own, and marks what is to be renamed and what may be shuffled.
#pragma once

#include <cstdint>
#include <vector>

#include "scramble/names.h"
#include "scramble/tree.h"

namespace localsmt::engine::scrambling {

// What each node of a range is.
enum class Role : std::uint8_t {
  kTerm,
  kSort,
  kIndex,      // of (_ is cons) or (_ as-array f)
  kArgument,   // a term, or a keyword and its value
  kBoundTerm,  // (x TERM): the term
  kBoundSort,  // (x SORT): the sort
  kBind,       // x or (x ...): x comes into scope
  kUnbind,
  kCase,  // (PATTERN TERM)
};

class TermWalker {
 public:
  TermWalker(Tree& tree, Names& names) : tree_(tree), names_(names) {}

  void walk(Node node, Role role);
  // The children of `list` from the one at index `first` on.
  void walk_children(Node list, std::size_t first, Role role);

  // A difference logic prescribes the side on which a numeral or a difference stands.
  void keep_atoms_in_form(bool keep) { atoms_in_form_ = keep; }

 private:
  struct Range {
    Node at;
    Node end;
    Role role;
  };

  // The last one planned is done first.
  void plan(Node node, Role role) { pending_.push_back({node, tree_.after(node), role}); }
  void plan_children(Node list, std::size_t first, Role role);
  void run();
  void visit(Node node, Role role);
  void visit_term(Node term);
  bool visit_special_form(Node term, Node head);
  void visit_sort(Node sort);
  void visit_attribute(Node keyword, Node value);
  void visit_case(Node match_case);
  bool commutes(Node application) const;

  Tree& tree_;
  Names& names_;
  std::vector<Range> pending_;
  bool atoms_in_form_ = false;
};

}  // namespace localsmt::engine::scrambling
