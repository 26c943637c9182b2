// How clause learning decides until conflicts tell it better. No one way suits all formulas.
#pragma once

namespace localsmt::engine {

struct Habits {
  // Propositions that were made last, which stand highest in the assertions, are decided first.
  bool starts_at_newest = false;
  // A decision denies its proposition, whatever it was before and whatever the arithmetic makes of it.
  bool denies = false;
};

}  // namespace localsmt::engine
