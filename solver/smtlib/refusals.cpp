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

constexpr std::array<Feature, 10> kFeatures{{
    {"reals", "Real / to_real real.* sqrt exp sin cos "},
    {"quantifiers", "forall exists "},
    {"higher-order functions", "lambda -> "},
    {"arrays", "Array select store const "},
    {"bit-vectors", "BitVec bv* concat extract zero_extend sign_extend int2bv int_to_bv ubv_to_int sbv_to_int "},
    {"strings", "String RegLan str.* re.* int.to.str char "},
    {"floating-point numbers", "FloatingPoint Float16 Float32 Float64 Float128 RoundingMode fp fp.* to_fp "},
    {"sequences and sets", "Seq Set seq.* set.* "},
    {"datatypes", "match declare-datatype declare-datatypes declare-codatatypes "},
    {"recursive functions", "define-fun-rec define-funs-rec "},
}};

bool lists(std::string_view names, std::string_view name) {
  while (!names.empty()) {
    const std::string_view entry = names.substr(0, names.find(' '));
    if (entry.ends_with('*') ? name.starts_with(entry.substr(0, entry.size() - 1)) : name == entry) return true;
    names.remove_prefix(entry.size() + 1);
  }
  return false;
}

}  // namespace

std::string refuse_name(std::string_view role, std::string_view name) {
  const auto feature = std::ranges::find_if(kFeatures, [&](const Feature& each) { return lists(each.names, name); });
  // A bare `store` or `bv1` is far more likely a constant whose declaration is missing.
  if (feature == kFeatures.end() || (role == "symbol" && name.find('.') == std::string_view::npos)) {
    return "the " + std::string(role) + " " + cite(name) + (role == "command" ? " is unknown" : " is not declared");
  }
  return std::string(feature->subject) + " are not supported: " + cite(name);
}

}  // namespace localsmt::engine
