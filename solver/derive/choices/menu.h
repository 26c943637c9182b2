// A clause whose literals each give one variable a value is a menu: the variable is a choice among computed values.
#pragma once

#include <optional>
#include <vector>

#include "formula/formula.h"

namespace localsmt::engine {

struct Menu {
  // `coefficient * chosen * own`, where a factor may be missing.
  struct Term {
    std::int64_t coefficient = 0;
    // Variables of earlier menus.
    std::vector<VarId> chosen;
    // Positions among the settings.
    std::vector<std::uint32_t> settings;
  };
  // A variable with few values that only this menu uses.
  struct Setting {
    VarId var{};
    std::vector<std::int64_t> values;
  };

  VarId var{};
  std::int64_t lower = 0;
  std::int64_t upper = 0;
  std::vector<Setting> settings;
  std::vector<std::vector<Term>> formulas;
};

struct Menus {
  // Each after those that it uses.
  std::vector<Menu> menus;
  // The clauses that neither a menu nor a setting's values meet.
  std::vector<ClauseId> demands;
};

// Nothing, unless every variable is chosen from a menu or is a setting of one.
std::optional<Menus> find_menus(const Formula& formula);

}  // namespace localsmt::engine
