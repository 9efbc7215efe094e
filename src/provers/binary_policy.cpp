// An affine policy beside binary decision rules, for integer recourse that no one choice of the integers can serve.
// Two steps alternate: the best affine policy for the rules, which may miss rows at a price, and the rules that fit
// that policy best. A row that is missed gets more expensive. This is the penalty alternating direction method.
//
// The proof needs a policy that misses no row, and rules that are whole in every scenario: each follows one binary u.
#include <utility>

#include "form/classify.hpp"
#include "form/presolve.hpp"
#include "provers/binary_rules.hpp"
#include "provers/prover.hpp"
#include "provers/slope_pricing.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

// The pricing needs the multipliers of the bounds. Their rows come last.
Form with_bounds_as_rows(Form form, const Point& response) {
  replace_huge_bounds(form, response);
  for (const int column : form.continuous(form.y)) {
    const Domain domain = std::exchange(form.box[column], free_domain);
    if (domain.lower > -infinity) form.recourse.push_back({.body = Linear::of(column) - domain.lower});
    if (domain.upper < infinity) form.recourse.push_back({.body = domain.upper - Linear::of(column)});
  }
  return form;
}

// The continuous y and the u that share a short row.
Pattern neighbours_in(const Form& form) {
  Pattern neighbours;
  for (const Row& row : form.recourse) {
    const std::vector<Term>& terms = row.body.linear.terms;
    if (terms.size() > short_row) continue;
    for (const Term& term : terms) {
      if (form.stage[term.column] != Stage::recourse || form.box[term.column].integer) continue;
      for (const Term& cause : terms) {
        if (form.stage[cause.column] == Stage::uncertain) neighbours[term.column].insert(cause.column);
      }
    }
  }
  return neighbours;
}

class BinaryPolicy final : public Prover {
 public:
  BinaryPolicy(Search& search, BinaryRules rules, Memory& memory)
      : search_(&search),
        draft_(&memory.draft),
        is_patient_(memory.is_patient),
        rules_(std::move(rules)),
        set_(search.at_x()),
        form_(with_bounds_as_rows(search.at_x(), search.worst().point)) {}

  Finding work(const Goal& goal, double budget) override {
    Solver& solver = search_->solver();
    Form ruled = form_;
    substitute(ruled, rules_.definitions());
    const std::vector<double> prices = prices_of_rows();
    const AffinePolicy policy(ruled, pattern(), search_->worst().cost, prices);
    solver.charge(3e-7 * static_cast<double>(policy.program().size()));
    if (policy.effort() > budget) return {.needs = policy.effort()};
    const std::optional<SolvedPolicy> solved = policy.solve(solver);
    if (!solved) {
      const bool goes_on = solver.only_reserve_is_left() || loosen(ruled);
      return goes_on ? Finding{.needs = policy.effort()} : give_up(infinity);
    }
    const double guarantee = solved->guarantee;
    const Finding finding{.guarantee = guarantee, .needs = tuning::proof::spare * policy.effort()};
    if (goal.is_met_by(guarantee, search_->worst())) return finding;
    if (!gains(*solved)) return give_up(guarantee);

    const std::size_t pairs = keep_used_pairs(solved->rules);
    const std::size_t added = add_priced_slopes(
        draft_->pattern, std::max(tuning::binary_policy::least_new_pairs, pairs / 8), ruled, *solved, solver);
    if (guarantee < infinity) return added > 0 ? finding : give_up(guarantee);
    refit(*solved, prices);
    return finding;
  }

 private:
  // For an LP that has no solution. False if it is loose already.
  bool loosen(const Form& ruled) {
    if (std::exchange(is_loose_, true)) return false;
    add_slopes_for_equations(draft_->pattern, ruled, search_->solver());
    return true;
  }

  [[nodiscard]] Pattern pattern() const {
    Pattern pattern = neighbours_in(form_);
    const std::set<int> observed = observed_u(form_);
    for (const int column : form_.continuous(form_.y)) {
      std::set<int>& causes = pattern[column];
      std::ranges::set_intersection(draft_->pattern[column], observed, std::inserter(causes, causes.end()));
    }
    return pattern;
  }

  // Bounds must hold, if they can. Other rows are measured in their continuous y, or a big-M would make them cheap to
  // miss. Those with integers start at a higher price, so that the policy tries the rules before it overrules them.
  [[nodiscard]] std::vector<double> prices_of_rows() const {
    const double rise =
        is_patient_ != is_second_try_ ? tuning::binary_policy::gentle_rise : tuning::binary_policy::rise;
    std::vector<double> prices;
    for (const Row& row : search_->at_x().recourse) {
      double largest = 0;
      bool holds_integer = false;
      for (const auto& [column, coefficient] : row.body.linear.terms) {
        if (form_.stage[column] != Stage::recourse) continue;
        holds_integer = holds_integer || form_.box[column].integer;
        if (!form_.box[column].integer) largest = std::max(largest, std::abs(coefficient));
      }
      const int rises =
          std::min(draft_->misses[row.source] + (holds_integer ? 1 : 0), tuning::binary_policy::most_rises);
      prices.push_back(std::pow(rise, rises) / (largest > 0 ? largest : 1));
    }
    const double of_bounds = std::pow(rise, std::min(draft_->misses[-1] + 3, tuning::binary_policy::most_rises + 1));
    prices.resize(form_.recourse.size(), is_loose_ ? of_bounds : infinity);
    return prices;
  }

  // Whether one of the last few rounds has missed much less than any before, or once nothing is missed, cost much less.
  bool gains(const SolvedPolicy& solved) {
    double missed = 0;
    for (const RowProof& row : solved.proofs_of_rows) missed += row.miss;
    const bool holds = solved.guarantee < infinity;
    double& least = holds ? least_excess_ : least_missed_;
    const double left = holds ? solved.guarantee - search_->worst().cost : missed;
    idle_rounds_ = left < tuning::binary_policy::idle * least ? 0 : idle_rounds_ + 1;
    if (idle_rounds_ == 0) least = left;
    return idle_rounds_ <= (holds ? 1 : tuning::binary_policy::most_idle_rounds);
  }

  // Returns their number.
  std::size_t keep_used_pairs(const Binding& policy) {
    std::size_t pairs = 0;
    for (const int column : form_.continuous(form_.y)) {
      std::set<int>& causes = draft_->pattern[column] = {};
      for (const auto& [cause, slope] : policy[column].terms) {
        if (std::abs(slope) > tolerance::solver) causes.insert(cause);
      }
      pairs += causes.size();
    }
    return pairs;
  }

  void refit(const SolvedPolicy& solved, const std::vector<double>& prices) {
    rules_.fit(solved.rules, prices, Separation(set_, solved.suspect, search_->solver()));
    std::set<int> missed;
    for (std::size_t k = 0; k < prices.size(); ++k) {
      if (solved.proofs_of_rows[k].miss > tolerance::margin) missed.insert(form_.recourse[k].source);
    }
    for (const int source : missed) ++draft_->misses[source];
  }

  // A draft that proves nothing is a poor start. Other prices lead to other rules, so they get a try too.
  Finding give_up(double guarantee) {
    if (guarantee < infinity) return {.guarantee = guarantee, .needs = infinity};
    *draft_ = {};
    least_missed_ = infinity;
    is_loose_ = false;
    return {.needs = std::exchange(is_second_try_, true) ? infinity : 0};
  }

  Search* search_;
  PolicyDraft* draft_;
  bool is_patient_;
  bool is_second_try_ = false;
  BinaryRules rules_;
  UncertaintySet set_;
  Form form_;
  double least_missed_ = infinity;
  double least_excess_ = infinity;
  int idle_rounds_ = 0;
  bool is_loose_ = false;
};

}  // namespace

std::unique_ptr<Prover> make_binary_policy(Search& search, Memory& memory) {
  if (!has_integer_recourse(search.at_x())) return nullptr;
  BinaryRules rules(search.at_x(), search.worst().point, memory.draft.rules);
  if (!rules.any_may_turn()) return nullptr;
  return std::make_unique<BinaryPolicy>(search, std::move(rules), memory);
}

}  // namespace seawall
