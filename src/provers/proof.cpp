#include "provers/proof.hpp"

#include "form/classify.hpp"

namespace seawall {
namespace {

// It guarantees nothing, but a worse scenario spares the others a proof that must fail.
class SearchTurn final : public Prover {
 public:
  SearchTurn(LocalSearch& search, Record& record) : search_(&search), record_(&record) {}

  Finding work(const Goal& goal, double budget) override {
    if (search_->go_on(budget, goal.refuted_above)) return {};
    // It goes on, but no longer ahead of the provers.
    record_->search_has_refuted = false;
    return {.needs = search_->allow_more_restarts() ? 0 : infinity};
  }

 private:
  LocalSearch* search_;
  Record* record_;
};

constexpr std::string_view search_turn = "search";

}  // namespace

Proof::Proof(Search& search, LocalSearch& local_search, Memory& memory) : search_(&search), memory_(&memory) {
  const double first_budget = 1e-3 + 1e-6 * static_cast<double>(search.at_x().size());
  for (const auto& [name, make, share, share_with_integer_recourse] : all_provers()) {
    if (!memory.provers.empty() && std::ranges::count(memory.provers, name) == 0) continue;
    contenders_.push_back({.name = name,
                           .make = [&search, &memory, make = make] { return make(search, memory); },
                           .share = has_integer_recourse(search.at_x()) ? share_with_integer_recourse : share,
                           .next_budget = first_budget});
  }
  if (!memory.provers.empty()) return;
  contenders_.push_back({.name = search_turn,
                         .make = [&] { return std::make_unique<SearchTurn>(local_search, memory.record); },
                         .share = 0.5,
                         .next_budget = first_budget});
}

double Proof::guarantee() const {
  const Scenario& worst = search_->worst();
  // A scenario beyond a bound shows that the MIP solver was wrong about it.
  const bool contradicted =
      worst.least_cost > guarantee_ + 100 * tolerance::margin * std::max(1.0, std::abs(guarantee_));
  return contradicted ? infinity : std::max(guarantee_, worst.cost);
}

bool Proof::settles(const Goal& goal) const {
  return goal.is_refuted_by(search_->worst()) || goal.is_met_by(guarantee(), search_->worst());
}

void Proof::take(double guarantee, std::string_view prover) {
  if (!(guarantee < this->guarantee())) return;
  guarantee_ = guarantee;
  prover_ = prover;
  if (listener_) listener_(search_->worst().point, this->guarantee(), prover_);
}

double Proof::share_of(const Contender& contender) const {
  constexpr double favour = 8;
  const Record& record = memory_->record;
  if (contender.name == search_turn && record.search_has_refuted) return contender.share * favour * favour;
  if (contender.name == record.favourite) return contender.share * favour;
  return contender.share / (record.failed.contains(contender.name) ? favour : 1);
}

bool Proof::work(const Goal& goal, double budget) {
  const Solver& solver = search_->solver();
  const double end = solver.effort() + budget;
  if (search_->at_x().u.empty()) take(search_->worst().cost, "listing");
  for (Contender& contender : contenders_) contender.exhausted = contender.next_budget == infinity;
  while (!settles(goal)) {
    solver.stop_if_due();
    // Next is the one whose turn would end first, if each worked at the pace of its share.
    const auto end_of_turn = [&](const Contender& one) {
      return one.exhausted ? infinity : (one.spent + one.next_budget) / share_of(one);
    };
    const auto next = std::ranges::min_element(contenders_, {}, end_of_turn);
    if (next == contenders_.end() || next->exhausted) return false;
    if (solver.only_reserve_is_left() || solver.effort() + next->next_budget > end) return true;
    double rival = infinity;
    for (const Contender& other : contenders_) rival = &other == &*next ? rival : std::min(rival, end_of_turn(other));
    const double until_overtaken = rival * share_of(*next) - next->spent;
    take_turn(*next, goal, std::max(next->next_budget, std::min(until_overtaken, end - solver.effort())));
  }
  return true;
}

void Proof::take_turn(Contender& contender, const Goal& goal, double budget) {
  const Solver& solver = search_->solver();
  const double start = solver.effort();
  const double old_gap = guarantee() - search_->worst().cost;
  if (!contender.prover) contender.prover = contender.make();
  if (!contender.prover) {
    contender.next_budget = infinity;
    contender.exhausted = true;
    return;
  }
  const Finding finding = contender.prover->work(goal, budget);
  const double spent = solver.effort() - start;
  contender.spent += spent;
  contender.exhausted = finding.needs == infinity;
  // A MIP that was stopped begins afresh, so a turn must be a good deal longer than the last.
  if (!contender.exhausted)
    contender.next_budget = finding.needs > 0 ? finding.needs : 2 * std::max(spent, contender.next_budget);
  take(finding.guarantee, contender.name);
  Record& record = memory_->record;
  if (contender.name == search_turn) {
    record.search_has_refuted = record.search_has_refuted || goal.is_refuted_by(search_->worst());
    return;
  }
  if (settles(goal) ||
      (old_gap < infinity && guarantee() - search_->worst().cost < old_gap / 8 && !contender.exhausted)) {
    record.favourite = contender.name;
    record.failed.erase(contender.name);
  } else if (contender.exhausted) {
    record.failed.insert(contender.name);
    if (record.favourite == contender.name) record.favourite = {};
  }
}

}  // namespace seawall
