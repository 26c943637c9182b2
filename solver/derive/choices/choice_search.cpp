#include "derive/choices/choice_search.h"

#include <algorithm>

#include "derive/choices/menu.h"
#include "formula/random.h"
#include "formula/range.h"

namespace localsmt::engine {
namespace {

// A worse assignment is kept this seldom, and a menu passes over the values that are asked for this seldom.
constexpr std::size_t kWorseOneIn = 50;
constexpr std::size_t kPassOneIn = 16;
constexpr int kDraws = 200;

class ChoiceSearch final : public Searcher {
 public:
  ChoiceSearch(const Formula& formula, Menus menus, std::uint64_t seed)
      : formula_(formula),
        menus_(std::move(menus)),
        random_(seed),
        values_(smallest_assignment(formula)),
        kept_(values_),
        wishes_(formula.variable_count()),
        is_free_(menus_.menus.size(), true),
        was_free_(is_free_) {
    for (std::size_t demand = 0; demand < menus_.demands.size(); ++demand) {
      for (const Literal literal : formula.clauses()[menus_.demands[demand]]) {
        const std::optional<VarId> var = formula.lone_variable(formula.atom(literal).sum);
        const Interval allowed = var ? within_domain(literal, *var) : Interval{};
        if (allowed.is_point() && allowed.lower->is_small()) wishes_[*var].push_back({allowed.lower->small(), demand});
      }
    }
  }

  Progress run(Budget& budget) override {
    while (budget.remains()) {
      --budget.steps;
      const std::size_t open = rebuild();
      budget.work -= std::exchange(work_, 0);
      if (open == 0) return Progress::kFound;
      if (open <= kept_open_ || (open != SIZE_MAX && random_.one_in(kWorseOneIn * (open - kept_open_)))) {
        kept_ = values_;
        was_free_ = is_free_;
        kept_open_ = open;
      }
    }
    return Progress::kPaused;
  }

  Assignment assignment() const override { return values_; }

 private:
  struct Wish {
    std::int64_t value;
    std::size_t demand;
  };

  Interval within_domain(Literal literal, VarId var) const {
    Interval allowed = allowed_by(formula_, literal);
    allowed.narrow(formula_.domain(var));
    return allowed;
  }

  // Keeps the choices before some menu, mostly one that was free, and makes the others anew. Returns the open demands.
  std::size_t rebuild() {
    const std::vector<Menu>& menus = menus_.menus;
    std::size_t from = kept_open_ == SIZE_MAX ? 0 : random_.below(menus.size());
    const bool passes = random_.one_in(kPassOneIn);
    while (!passes && from > 0 && !was_free_[from]) --from;
    values_ = kept_;
    is_free_ = was_free_;
    is_met_.assign(menus_.demands.size(), false);
    for (std::size_t at = 0; at < menus.size(); ++at) {
      const Menu& menu = menus[at];
      if (at >= from) {
        is_free_[at] = (at == from && passes) || !choose_wished(menu);
        if (is_free_[at] && !choose_any(menu)) return SIZE_MAX;
      }
      for (const Wish& wish : wishes_[menu.var]) {
        if (values_[menu.var] == wish.value) is_met_[wish.demand] = true;
      }
    }
    std::size_t open = 0;
    for (std::size_t demand = 0; demand < is_met_.size(); ++demand) {
      const auto clause = formula_.clauses()[menus_.demands[demand]];
      work_ += is_met_[demand] ? 1 : 8 * static_cast<std::int64_t>(clause.size());
      open += is_met_[demand] || holds(formula_, values_, clause) ? 0 : 1;
    }
    return open;
  }

  std::int64_t factor_of(const Menu::Term& term) const {
    std::int64_t factor = term.coefficient;
    for (const VarId var : term.chosen) factor *= values_[var].small();
    return factor;
  }

  // The settings' values in every combination, as columns.
  void spread(const Menu& menu) {
    combinations_ = 1;
    for (const Menu::Setting& setting : menu.settings) combinations_ *= setting.values.size();
    columns_.clear();
    std::size_t stride = 1;
    for (const Menu::Setting& setting : menu.settings) {
      for (const std::size_t end = columns_.size() + combinations_; columns_.size() < end;) {
        for (const std::int64_t value : setting.values) columns_.insert(columns_.end(), stride, value);
      }
      stride *= setting.values.size();
    }
  }

  void compute(const std::vector<Menu::Term>& terms) {
    results_.assign(combinations_, 0);
    for (const Menu::Term& term : terms) {
      const std::int64_t factor = factor_of(term);
      if (term.settings.size() == 1) {
        const std::int64_t* column = &columns_[term.settings[0] * combinations_];
        for (std::size_t at = 0; at < combinations_; ++at) results_[at] += factor * column[at];
        continue;
      }
      for (std::size_t at = 0; at < combinations_; ++at) {
        std::int64_t product = factor;
        for (const std::uint32_t setting : term.settings) product *= columns_[setting * combinations_ + at];
        results_[at] += product;
      }
    }
    work_ += static_cast<std::int64_t>(10 + combinations_ * (1 + terms.size()) / 3);
  }

  bool choose_wished(const Menu& menu) {
    is_wished_.resize(std::max(is_wished_.size(), static_cast<std::size_t>(menu.upper - menu.lower + 1)));
    const auto mark = [&](std::uint8_t is_wished) {
      bool has_wish = false;
      for (const Wish& wish : wishes_[menu.var]) {
        if (is_met_[wish.demand] || wish.value < menu.lower || wish.value > menu.upper) continue;
        is_wished_[wish.value - menu.lower] = is_wished;
        has_wish = true;
      }
      return has_wish;
    };
    const bool is_chosen = mark(1) && choose_marked(menu);
    mark(0);
    return is_chosen;
  }

  bool choose_marked(const Menu& menu) {
    spread(menu);
    const std::size_t first = random_.below(menu.formulas.size());
    for (std::size_t turn = 0; turn < menu.formulas.size(); ++turn) {
      compute(menu.formulas[(first + turn) % menu.formulas.size()]);
      for (std::size_t at = 0; at < combinations_; ++at) {
        const auto offset = static_cast<std::uint64_t>(results_[at] - menu.lower);
        if (offset >= is_wished_.size() || is_wished_[offset] == 0) continue;
        values_[menu.var] = results_[at];
        for (std::size_t setting = 0; setting < menu.settings.size(); ++setting)
          values_[menu.settings[setting].var] = columns_[setting * combinations_ + at];
        return true;
      }
    }
    return false;
  }

  bool choose_any(const Menu& menu) {
    for (int draw = 0; draw < kDraws; ++draw) {
      work_ += 30;
      // Small settings are likelier, as they give the more different values.
      for (const Menu::Setting& setting : menu.settings)
        values_[setting.var] = random_.one_in(3) ? setting.values[0] : random_.pick(setting.values);
      std::int64_t result = 0;
      for (const Menu::Term& term : random_.pick(menu.formulas)) {
        std::int64_t product = factor_of(term);
        for (const std::uint32_t setting : term.settings) product *= values_[menu.settings[setting].var].small();
        result += product;
      }
      if (result < menu.lower || result > menu.upper) continue;
      values_[menu.var] = result;
      return true;
    }
    return false;
  }

  const Formula& formula_;
  Menus menus_;
  Random random_;
  Assignment values_;
  Assignment kept_;
  std::size_t kept_open_ = SIZE_MAX;
  // The values that would meet a demand at once.
  Table<VarId, std::vector<Wish>> wishes_;
  // For each menu: whether its value is one that nothing asked for.
  std::vector<bool> is_free_;
  std::vector<bool> was_free_;
  std::vector<bool> is_met_;
  std::vector<std::uint8_t> is_wished_;
  std::size_t combinations_ = 1;
  std::vector<std::int64_t> columns_;
  std::vector<std::int64_t> results_;
  std::int64_t work_ = 0;
};

}  // namespace

std::unique_ptr<Searcher> make_choice_search(const Formula& formula, std::uint64_t seed) {
  std::optional<Menus> menus = find_menus(formula);
  if (!menus || menus->menus.empty()) return nullptr;
  return std::make_unique<ChoiceSearch>(formula, std::move(*menus), seed);
}

}  // namespace localsmt::engine
