#include "smtlib/refusals.h"

#include <algorithm>
#include <array>

#include "smtlib/script_error.h"

namespace localsmt::engine {
namespace {

struct Feature {
  std::string_view subject;
  std::string_view names;  // each ends in a space; a `*` before it stands for any ending
};

constexpr std::array<Feature, 9> kFeatures{{
    {"reals", "real.* sqrt exp sin cos tan asin acos atan sinh cosh tanh root-obj "},
    {"quantifiers", "forall exists "},
    {"higher-order functions", "lambda -> "},
    {"arrays", "Array select store const "},
    {"bit-vectors",
     "BitVec bv* concat extract zero_extend sign_extend int2bv int_to_bv ubv_to_int sbv_to_int "
     "repeat rotate_left rotate_right nat2bv "},
    {"strings", "String RegLan RegEx Unicode str.* re.* int.to.str char "},
    {"floating-point numbers",
     "FloatingPoint Float16 Float32 Float64 Float128 RoundingMode fp fp.* to_fp "
     "to_fp_unsigned "},
    {"sequences and sets", "Seq Set seq.* set.* "},
    {"datatypes other than enumerations", "List Tuple declare-codatatypes "},
}};

bool lists(std::string_view names, std::string_view name) {
  while (!names.empty()) {
    const std::string_view entry = names.substr(0, names.find(' '));
    if (entry.ends_with('*') ? name.starts_with(entry.substr(0, entry.size() - 1)) : name == entry) return true;
    names.remove_prefix(entry.size() + 1);
  }
  return false;
}

const Feature* find_feature(std::string_view role, std::string_view name) {
  // A bare `store` or `bv1` is far more likely a constant whose declaration is missing.
  if (role == "symbol" && name.find('.') == std::string_view::npos) return nullptr;
  const auto feature = std::ranges::find_if(kFeatures, [&](const Feature& each) { return lists(each.names, name); });
  return feature == kFeatures.end() ? nullptr : &*feature;
}

}  // namespace

std::string refuse_name(std::string_view role, std::string_view name) {
  if (const Feature* feature = find_feature(role, name)) {
    return std::string(feature->subject) + " are not supported: " + cite(name);
  }
  return "the " + std::string(role) + " " + cite(name) + (role == "command" ? " is unknown" : " is not declared");
}

void fail_on_name(const Lexer& lexer, Position position, std::string_view role, std::string_view name) {
  if (find_feature(role, name) != nullptr) lexer.refuse(position, refuse_name(role, name));
  lexer.fail(position, refuse_name(role, name));
}

}  // namespace localsmt::engine
