#include "provers/proof.hpp"

#include "form/classify.hpp"
#include "mip/effort.hpp"
#include "mip/turn.hpp"

namespace seawall {
namespace {

// It guarantees nothing, but a worse scenario spares the others a proof that must fail.
class SearchTurn final : public Prover {
 public:
  SearchTurn(LocalSearch& search, bool may_go_far) : search_(&search), may_go_far_(may_go_far) {}

  Finding work(const Goal& goal, double budget) override {
    if (search_->effort_of_move() > budget) return {.needs = search_->effort_of_move()};
    if (search_->go_on(budget, goal.refuted_above)) return {};
    return {.needs = may_go_far_ && search_->allow_more_restarts() ? 0 : infinity};
  }

 private:
  LocalSearch* search_;
  bool may_go_far_;
};

}  // namespace

Proof::Proof(Search& search, LocalSearch& local_search, Memory& memory) : search_(&search), memory_(&memory) {
  const Solver& solver = search.solver();
  const double first_budget = solver.parameters.proof.first_turn + effort_of_copying(search.at_x().size());
  for (const ProverEntry& entry : all_provers()) {
    if (memory.proves && solver.uses(Technique(entry.name)))
      contenders_.push_back({.entry = &entry, .next_budget = first_budget});
  }
  if (solver.uses("long_search")) {
    contenders_.push_back({.entry = nullptr,
                           .next_budget = first_budget,
                           .prover = std::make_unique<SearchTurn>(local_search, memory.proves)});
  }
  for (const Contender& contender : contenders_)
    scheduler_.accounts.push_back({.share = share_of(contender), .needs = first_budget});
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

double Proof::needs() const {
  const std::optional<Scheduler::Pick> next = scheduler_.next();
  return next ? scheduler_.accounts[next->number].needs : 0;
}

double Proof::share_of(const Contender& contender) const {
  const Parameters::Proof& parameters = search_->solver().parameters.proof;
  const double favour = parameters.favour;
  const Record& record = memory_->record;
  if (contender.entry == nullptr) return parameters.search_share;
  const auto& [name, make, share, share_with_integer_recourse] = *contender.entry;
  const double usual = has_integer_recourse_ ? share_with_integer_recourse : share;
  if (name == record.favourite) return usual * favour;
  return usual / (record.failed.contains(name) ? favour : 1);
}

bool Proof::work(const Goal& goal, double budget) {
  const Solver& solver = search_->solver();
  const double end = solver.effort() + budget;
  if (search_->at_x().u.empty()) take(search_->worst().cost, entry_of(make_listing).name);
  // One that could not reach the last goal may reach this one.
  for (std::size_t k = 0; k < contenders_.size(); ++k) scheduler_.accounts[k].needs = contenders_[k].next_budget;
  while (!settles(goal)) {
    solver.stop_if_due();
    for (std::size_t k = 0; k < contenders_.size(); ++k) scheduler_.accounts[k].share = share_of(contenders_[k]);
    const std::optional<Scheduler::Pick> next = scheduler_.next();
    if (!next) return false;
    const double needs = contenders_[next->number].next_budget;
    if (solver.only_reserve_is_left() || solver.effort() + needs > end) return true;
    take_turn(next->number, goal, std::max(needs, std::min(next->budget, end - solver.effort())));
  }
  return true;
}

void Proof::take_turn(std::size_t number, const Goal& goal, double budget) {
  Contender& contender = contenders_[number];
  double& needs = scheduler_.accounts[number].needs;
  const double old_gap = guarantee() - search_->worst().cost;
  if (!contender.prover) contender.prover = contender.entry->make(*search_, *memory_);
  if (!contender.prover) {
    needs = contender.next_budget = infinity;
    return;
  }
  const Turn turn(search_->solver(), contender.entry != nullptr ? Technique(contender.entry->name) : "long_search");
  const Finding finding = contender.prover->work(goal, budget);
  scheduler_.charge(number, turn.effort());
  const bool exhausted = finding.needs == infinity;
  // A MIP that was stopped begins afresh, so a turn must be a good deal longer than the last.
  if (!exhausted) contender.next_budget = finding.needs > 0 ? finding.needs : 2 * std::max(turn.effort(), needs);
  needs = exhausted ? infinity : contender.next_budget;
  const double favour = search_->solver().parameters.proof.favour;
  if (contender.entry == nullptr) return;
  Record& record = memory_->record;
  const std::string_view name = contender.entry->name;
  take(finding.guarantee, name);
  if (settles(goal) || (old_gap < infinity && guarantee() - search_->worst().cost < old_gap / favour && !exhausted)) {
    record.favourite = name;
    record.failed.erase(name);
  } else if (exhausted) {
    record.failed.insert(name);
    if (record.favourite == name) record.favourite = {};
  }
}

}  // namespace seawall
