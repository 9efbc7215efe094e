#include "provers/slope_pricing.hpp"

#include "form/budget_set.hpp"
#include "form/classify.hpp"
#include "mip/kept_lp.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

// A row of the recourse, or the room that the cost leaves under the guarantee.
struct PricedRow {
  Bilinear body;
  bool equation;
  /// Of each unit by which a deviation tightens it.
  double price;
  /// For each u, its slope if no y followed it, and its slope under the policy. Both count what a budget pays for.
  std::map<int, double> direct{};
  std::map<int, double> along_policy{};
};

struct Offer {
  int cause;
  double gain;
  std::vector<int> followers{};
};

std::vector<PricedRow> priced_rows(const Form& form, const SolvedPolicy& solved, double toll) {
  Binding unmoved = solved.rules;
  for (const int column : form.y) unmoved[column] = solved.rules[column].at(solved.suspect);
  std::vector<PricedRow> rows;
  const auto add = [&](const Bilinear& body, bool equation, double price, const RowProof& proof) {
    Linear budgets;
    for (const auto& [number, multiplier] : proof.multipliers) {
      // The multiplier of a short row of the set belongs to its few u, and would change with their slopes.
      const Linear& budget = form.set[number].body.linear;
      if (budget.terms.size() > short_row) budgets.add(budget, -multiplier);
    }
    PricedRow& row = rows.emplace_back(body, equation, equation ? 0 : price);
    for (const Term& term : (compose(body, unmoved).linear + budgets).terms)
      row.direct[term.column] += term.coefficient;
    for (const Term& term : (compose(body, solved.rules).linear + budgets).terms)
      row.along_policy[term.column] += term.coefficient;
  };
  for (std::size_t k = 0; k < form.recourse.size(); ++k)
    add(form.recourse[k].body, form.recourse[k].equation, solved.of_rows[k].weight, solved.proofs_of_rows[k]);
  add(-1 * form.cost, false, 1, solved.proof_of_cost);

  // A row with room to spare has a share of the usual price as a toll, or the paths would wander.
  double total = 0;
  double squares = 0;
  for (const PricedRow& row : rows) {
    total += row.price;
    squares += row.price * row.price;
  }
  for (PricedRow& row : rows) row.price += row.equation ? 0 : toll * squares / total;
  return rows;
}

double slope_of(const std::map<int, double>& slopes, int cause) {
  const auto found = slopes.find(cause);
  return found == slopes.end() ? 0 : found->second;
}

// The rows come in their order, with sides yet to be set.
Program slope_lp(const Form& form, const std::vector<PricedRow>& rows, Binding& slopes) {
  Program lp;
  const std::vector<bool> factor = factors_of(form);
  for (const int column : form.y) slopes[column] = factor[column] ? 0 : lp.add_variable(free_domain);
  double highest_price = 0;
  for (const PricedRow& row : rows) highest_price = std::max(highest_price, row.price);
  Linear loss;
  for (const PricedRow& row : rows) {
    const Linear tightening = row.equation ? 0 : lp.add_variable(Domain{});
    loss.add(tightening, row.price / highest_price);
    lp.require({.body = compose(row.body.linear, slopes) + tightening, .equation = row.equation});
  }
  lp.minimize(loss);
  return lp;
}

std::size_t add_cheapest_paths(Pattern& pattern, std::size_t wanted, const Form& form,
                               const std::vector<PricedRow>& rows, Solver& solver) {
  const double highest_price = std::ranges::max(rows, {}, &PricedRow::price).price;
  const std::vector<std::optional<double>> nominal = nominal_values(form);
  const auto deviation = [&](int cause) {
    const Domain& domain = form.box[cause];
    return range(domain).width() * (nominal[cause] == domain.upper ? -1 : 1);
  };
  // A u gains at most what it loses now.
  std::vector<Offer> offers;
  for (const int cause : observed_u(form)) {
    Offer& offer = offers.emplace_back(cause, 0);
    for (const PricedRow& row : rows) {
      const double tightening = -deviation(cause) * slope_of(row.along_policy, cause);
      offer.gain += row.price / highest_price * std::max(0.0, tightening);
      if (row.equation && std::abs(tightening) > tuning::policy::least_gain) offer.gain = infinity;
    }
  }
  std::ranges::stable_sort(offers, std::greater{}, &Offer::gain);

  Binding slopes(form.box.size());
  KeptLp lp(slope_lp(form, rows, slopes), solver);
  std::size_t offered = 0;
  for (Offer& offer : offers) {
    if (offered > tuning::policy::offers * wanted) break;
    for (std::size_t k = 0; k < rows.size(); ++k)
      lp.program.rows[k].body.constant = deviation(offer.cause) * slope_of(rows[k].direct, offer.cause);
    const Solution best = lp.solve();
    if (!best.solved() || best.objective > tuning::policy::costliest_path * offer.gain) continue;
    for (const int column : form.y) {
      if (std::abs(slopes[column].at(best.values)) > tolerance::margin && !pattern[column].contains(offer.cause))
        offer.followers.push_back(column);
    }
    offer.gain -= best.objective;
    offered += offer.followers.size();
  }

  std::erase_if(offers, [](const Offer& offer) { return offer.followers.empty(); });
  std::ranges::stable_sort(offers, std::greater{},
                           [](const Offer& offer) { return offer.gain / static_cast<double>(offer.followers.size()); });
  std::size_t added = 0;
  for (const Offer& offer : offers) {
    if (added >= wanted) break;
    for (const int column : offer.followers) pattern[column].insert(offer.cause);
    added += offer.followers.size();
  }
  return added;
}

}  // namespace

// Short paths first. A lower toll lets longer ones pay.
std::size_t add_priced_slopes(Pattern& pattern, std::size_t wanted, const Form& form, const SolvedPolicy& solved,
                              Solver& solver) {
  std::size_t added = 0;
  for (const double toll : tuning::policy::tolls) {
    if (4 * added < wanted)
      added += add_cheapest_paths(pattern, wanted - added, form, priced_rows(form, solved, toll), solver);
  }
  return added;
}

void add_slopes_for_equations(Pattern& pattern, const Form& form, Solver& solver) {
  SolvedPolicy idle;
  idle.suspect.resize(form.box.size());
  idle.of_rows.resize(form.recourse.size());
  idle.proofs_of_rows.resize(form.recourse.size());
  idle.rules = identity(form.box.size());
  for (const int column : form.y) idle.rules[column] = 0;
  add_cheapest_paths(pattern, tuning::policy::most_pairs, form, priced_rows(form, idle, 1), solver);
}

}  // namespace seawall
