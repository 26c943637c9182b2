#include "scramble/term_walker.h"

#include <algorithm>
#include <initializer_list>

namespace localsmt::engine::scrambling {
namespace {

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

// Unlike pble and its kin, these give no argument a weight of its own.
bool is_cardinality(const Tree& tree, Node head) {
  return tree.bare_text(tree.child(head, 0)) == "_" &&
         is_among(tree.text(tree.child(head, 1)), {"at-most", "at-least"});
}

}  // namespace

void TermWalker::walk(Node node, Role role) {
  plan(node, role);
  run();
}

void TermWalker::walk_children(Node list, std::size_t first, Role role) {
  plan_children(list, first, role);
  run();
}

void TermWalker::plan_children(Node list, std::size_t first, Role role) {
  if (const Node node = tree_.child(list, first); node != kMissing) pending_.push_back({node, tree_.after(list), role});
}

void TermWalker::run() {
  while (!pending_.empty()) {
    Range& range = pending_.back();
    const Node node = range.at;
    const Role role = range.role;
    const auto is_keyword = [&](Node at) {
      return tree_.shape(at) == Shape::kLiteral && tree_.text(at).starts_with(':');
    };
    range.at = tree_.after(node);
    Node value = kMissing;
    if (role == Role::kArgument && range.at < range.end && is_keyword(node) && !is_keyword(range.at)) {
      value = range.at;
      range.at = tree_.after(value);
    }
    if (range.at == range.end) pending_.pop_back();
    if (value == kMissing) {
      visit(node, role);
    } else {
      visit_attribute(node, value);
    }
  }
}

void TermWalker::visit(Node node, Role role) {
  switch (role) {
    case Role::kTerm:
    case Role::kArgument:
      return visit_term(node);
    case Role::kSort:
      return visit_sort(node);
    case Role::kIndex:
      if (!names_.use(node, Space::kFunction)) visit_term(node);
      return;
    case Role::kBoundTerm:
      return plan_children(node, 1, Role::kTerm);
    case Role::kBoundSort:
      return plan_children(node, 1, Role::kSort);
    case Role::kBind:
      return names_.bind(tree_.is_list(node) ? tree_.child(node, 0) : node, Space::kConstant);
    case Role::kUnbind:
      return names_.unbind(tree_.is_list(node) ? tree_.child(node, 0) : node, Space::kConstant);
    case Role::kCase:
      return visit_case(node);
  }
}

void TermWalker::visit_term(Node term) {
  if (!tree_.is_list(term)) {
    names_.use(term, Space::kConstant);
    return;
  }
  const Node head = tree_.child(term, 0);
  if (visit_special_form(term, head)) return;
  plan_children(term, 1, Role::kTerm);
  if (tree_.is_list(head) || tree_.child(term, 1) == kMissing) {
    plan(head, Role::kTerm);
    if (is_cardinality(tree_, head)) tree_.reshape(term, Shape::kCommutative);
  } else if (!names_.use(head, Space::kFunction) && commutes(term)) {
    tree_.reshape(term, Shape::kCommutative);
  }
}

bool TermWalker::visit_special_form(Node term, Node head) {
  const std::string_view form = tree_.bare_text(head);
  if (is_among(form, {"let", "forall", "exists", "lambda"})) {
    const Node variables = tree_.child(term, 1);
    // Only a script that a solver should refuse binds one name twice in a let.
    if (form == "let" && tree_.is_list(variables)) tree_.reshape(variables, Shape::kUnordered);
    plan_children(variables, 0, Role::kUnbind);
    plan_children(term, 2, Role::kTerm);
    plan_children(variables, 0, Role::kBind);
    plan_children(variables, 0, form == "let" ? Role::kBoundTerm : Role::kBoundSort);
  } else if (form == "!") {
    plan_children(term, 1, Role::kArgument);
  } else if (form == "_") {
    plan_children(term, 2, Role::kIndex);
  } else if (form == "as") {
    plan_children(term, 2, Role::kSort);
    plan(tree_.child(term, 1), Role::kIndex);
  } else if (form == "match" && !names_.use(head, Space::kFunction)) {
    plan_children(tree_.child(term, 2), 0, Role::kCase);
    plan(tree_.child(term, 1), Role::kTerm);
  } else {
    return false;
  }
  return true;
}

void TermWalker::visit_sort(Node sort) {
  if (!tree_.is_list(sort)) {
    names_.use(sort, Space::kSort);
  } else if (tree_.bare_text(tree_.child(sort, 0)) != "_") {
    plan_children(sort, 0, Role::kSort);
  }
}

void TermWalker::visit_attribute(Node keyword, Node value) {
  const std::string_view name = tree_.text(keyword);
  if (name == ":named") names_.declare(value, Space::kConstant);
  if (name == ":pattern") plan_children(value, 0, Role::kTerm);
  if (name == ":no-pattern" || name == ":weight") plan(value, Role::kTerm);
}

// A pattern of one symbol may be a theory's constructor, so it is renamed only if the name is bound already.
void TermWalker::visit_case(Node match_case) {
  const Node pattern = tree_.child(match_case, 0);
  names_.use(tree_.is_list(pattern) ? tree_.child(pattern, 0) : pattern,
             tree_.is_list(pattern) ? Space::kFunction : Space::kConstant);
  plan_children(pattern, 1, Role::kUnbind);
  plan_children(match_case, 1, Role::kTerm);
  plan_children(pattern, 1, Role::kBind);
}

bool TermWalker::commutes(Node application) const {
  const std::string_view name = tree_.text(application + 1);
  if (is_among(name, {"and", "or", "xor", "iff", "bvand", "bvor", "bvxor", "bvadd", "bvmul"})) return true;
  if (!is_among(name, {"=", "distinct", "+", "*"})) return false;
  if (!atoms_in_form_) return true;
  for (Node node = application + 2; node < tree_.after(application); ++node) {
    if (!tree_.is_symbol(node)) return false;
  }
  return true;
}

}  // namespace localsmt::engine::scrambling
