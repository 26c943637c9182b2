// Collects claims about models, and has one run of Z3 judge them all.
#pragma once

#include <string>
#include <vector>

#include "smtlib/script.h"
#include "term/model.h"

namespace localsmt::engine {

class Z3Oracle {
 public:
  // `script` is `text` as we read it.
  void claim(const std::string& text, const Script& script, const Model& model, bool satisfied);
  std::size_t claims() const { return claims_.size(); }
  // The first query on which Z3 disagrees, with its answer; empty if there is none.
  std::string first_disagreement() const;

 private:
  struct Claim {
    std::string query;
    bool satisfied;
  };
  std::vector<Claim> claims_;
};

}  // namespace localsmt::engine
