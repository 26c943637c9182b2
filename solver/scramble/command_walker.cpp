#include "scramble/command_walker.h"

#include <charconv>
#include <string_view>

#include "scramble/term_walker.h"

namespace localsmt::engine::scrambling {
namespace {

class CommandWalker {
 public:
  CommandWalker(Tree& tree, Names& names) : tree_(tree), names_(names), terms_(tree, names) {}

  void walk(Node command) {
    const std::string_view name = tree_.text(tree_.child(command, 0));
    const bool moves = name == "assert" || name == "declare-fun" || name == "declare-const" || name == "declare-sort" ||
                       name == "define-fun" || name == "define-const" || name == "define-sort";
    names_.start_command(command, !moves, name == "assert");
    if (walk_function(command, name) || walk_sort(command, name) || walk_setting(command, name)) return;
    if (name == "get-value" || name == "check-sat-assuming" || name == "block-model-values") {
      terms_.walk_children(tree_.child(command, 1), 0, Role::kTerm);
    } else if (name == "get-consequences") {
      each_child(command, 1, [&](Node list) { terms_.walk_children(list, 0, Role::kTerm); });
    } else if (name != "check-sat-using" && name != "apply") {  // these name tactics
      terms_.walk_children(command, 1, Role::kArgument);
    }
  }

 private:
  void each_child(Node list, std::size_t first, const auto& visit) {
    const Node start = tree_.child(list, first);
    if (start == kMissing) return;
    for (Node node = start; node < tree_.after(list); node = tree_.after(node)) visit(node);
  }

  // A constant that is an array or a function may be applied as well.
  void declare(Node symbol, Node parameters, Node sort) {
    const bool has_parameters = tree_.child(parameters, 0) != kMissing;
    const std::string_view kind = tree_.text(tree_.child(sort, 0));
    if (!has_parameters) names_.declare(symbol, Space::kConstant);
    if (has_parameters || kind == "->" || kind == "Array") names_.declare(symbol, Space::kFunction);
  }

  void walk_body(Node parameters, Node sort, Node body) {
    terms_.walk_children(parameters, 0, Role::kBoundSort);
    terms_.walk(sort, Role::kSort);
    terms_.walk_children(parameters, 0, Role::kBind);
    terms_.walk(body, Role::kTerm);
    terms_.walk_children(parameters, 0, Role::kUnbind);
  }

  bool walk_function(Node command, std::string_view name) {
    const auto part = [&](std::size_t index) { return tree_.child(command, index); };
    if (name == "declare-fun") {
      terms_.walk_children(command, 2, Role::kSort);
      declare(part(1), part(2), part(3));
    } else if (name == "declare-const" || name == "define-const") {
      walk_body(kMissing, part(2), part(3));
      declare(part(1), kMissing, part(2));
    } else if (name == "define-fun") {
      walk_body(part(2), part(3), part(4));
      declare(part(1), part(2), part(3));
    } else if (name == "define-fun-rec") {
      declare(part(1), part(2), part(3));
      walk_body(part(2), part(3), part(4));
    } else if (name == "define-funs-rec") {
      each_child(part(1), 0,
                 [&](Node head) { declare(tree_.child(head, 0), tree_.child(head, 1), tree_.child(head, 2)); });
      Node body = tree_.child(part(2), 0);
      const Node end = tree_.after(part(2));
      each_child(part(1), 0, [&](Node head) {
        walk_body(tree_.child(head, 1), tree_.child(head, 2), body);
        body = body != kMissing && tree_.after(body) < end ? tree_.after(body) : kMissing;
      });
    } else {
      return false;
    }
    return true;
  }

  void with_sort_parameters(Node parameters, const auto& walk_inside) {
    each_child(parameters, 0, [&](Node parameter) { names_.bind(parameter, Space::kSort); });
    walk_inside();
    each_child(parameters, 0, [&](Node parameter) { names_.unbind(parameter, Space::kSort); });
  }

  void walk_constructors(Node list, std::size_t first) {
    each_child(list, first, [&](Node constructor) {
      const Node symbol = tree_.is_list(constructor) ? tree_.child(constructor, 0) : constructor;
      names_.declare(symbol, tree_.child(constructor, 1) == kMissing ? Space::kConstant : Space::kFunction);
      names_.declare_tester(symbol);
      each_child(constructor, 1, [&](Node field) {
        names_.declare(tree_.child(field, 0), Space::kFunction);
        terms_.walk(field, Role::kBoundSort);
      });
    });
  }

  void walk_datatype(Node definition) {
    if (tree_.bare_text(tree_.child(definition, 0)) != "par") return walk_constructors(definition, 0);
    with_sort_parameters(tree_.child(definition, 1), [&] { walk_constructors(tree_.child(definition, 2), 0); });
  }

  // Before SMT-LIB 2.6 the first list held sort parameters, and each definition began with its name.
  void walk_datatypes(Node sorts, Node definitions) {
    const auto declare_sort = [&](Node list) { names_.declare(tree_.child(list, 0), Space::kSort); };
    if (tree_.is_list(tree_.child(sorts, 0))) {
      each_child(sorts, 0, declare_sort);
      each_child(definitions, 0, [&](Node definition) { walk_datatype(definition); });
      return;
    }
    each_child(definitions, 0, declare_sort);
    with_sort_parameters(sorts, [&] { each_child(definitions, 0, [&](Node one) { walk_constructors(one, 1); }); });
  }

  bool walk_sort(Node command, std::string_view name) {
    const auto part = [&](std::size_t index) { return tree_.child(command, index); };
    if (name == "declare-sort" || name == "declare-sort-parameter" || name == "define-sort") {
      with_sort_parameters(part(2), [&] { terms_.walk(part(3), Role::kSort); });
      names_.declare(part(1), Space::kSort);
    } else if (name == "declare-datatype") {
      names_.declare(part(1), Space::kSort);
      walk_datatype(part(2));
    } else if (name == "declare-datatypes" || name == "declare-codatatypes") {
      walk_datatypes(part(1), part(2));
    } else {
      return false;
    }
    return true;
  }

  bool walk_setting(Node command, std::string_view name) {
    const std::string_view argument = tree_.text(tree_.child(command, 1));
    std::uint64_t levels = 1;
    std::from_chars(argument.data(), argument.data() + argument.size(), levels);
    if (name == "push") {
      names_.push(levels);
    } else if (name == "pop" || name == "reset-assertions") {
      // Solvers differ on what reset-assertions leaves of the first level. Its names stay bound, which suits all.
      names_.pop(name == "pop" ? levels : UINT64_MAX);
    } else if (name == "reset") {
      names_.reset();
    } else if (name == "set-logic") {
      terms_.keep_atoms_in_form(argument.ends_with("DL"));
    } else if (name == "set-option" && (argument == ":global-declarations" || argument == ":global-decls")) {
      names_.keep_declarations(tree_.text(tree_.child(command, 2)) == "true");
    } else {
      return false;
    }
    return true;
  }

  Tree& tree_;
  Names& names_;
  TermWalker terms_;
};

}  // namespace

void walk_commands(Tree& tree, Names& names) {
  CommandWalker walker(tree, names);
  for (const Node command : tree.commands()) walker.walk(command);
}

}  // namespace localsmt::engine::scrambling
