#include "workers/workspace.hpp"

#include <utility>

#include "form/classify.hpp"
#include "tuning/gap_shares.hpp"

namespace seawall {

Workspace::Workspace(const Form& solved, Context& own)
    : form(solved),
      context(own),
      board(own.board),
      solver(own.solver),
      parameters(own.solver.parameters),
      memory{.proves = own.options.prove, .is_patient = own.thread % 2 == 1, .start = own.options.start},
      aggregation(solved, own.solver),
      master(solved, own.solver, &aggregation),
      cutter(*this),
      candidate(*this) {}

std::unique_ptr<Adversary> Workspace::search(const Form& variant, const Point& decision, double gap, double budget,
                                             const Point& suspect) {
  context.enter(Phase::search);
  // The loop can end only on responses that are exact, and a parametric cut needs them at once.
  const bool must_be_exact = cutter.stalled || set_depends_on_decision(form);
  memory.response_budget = must_be_exact ? infinity : parameters.master.response.after(solver.effort());
  auto adversary = Adversary::against(variant, decision, share::adversary * gap, budget, memory, solver, suspect);
  if (!adversary || &variant != &form) return adversary;
  adversary->proof.tell(board.taking_offers());
  // A decision that comes back must not look better than it is known to be.
  for (const auto& known : board.pool.all()) adversary->revisit(known->cut.point);
  return adversary;
}

void Workspace::share(const Adversary& adversary, Cut cut) {
  if (cut.point.empty()) cut.point = adversary.worst().point;
  board.pool.add({.cut = std::move(cut), .uphill = adversary.worst().uphill()});
  catch_up();
}

void Workspace::catch_up() {
  for (const auto& found : board.pool.news(seen_)) {
    candidate.face(found->cut.point);
    if (found->uphill.is_constant()) continue;
    memory.pool.push_front(found->uphill);
    memory.pool.resize(std::min(memory.pool.size(), tuning::pool::starts));
  }
}

void Workspace::search_by_provers(Adversary& adversary) {
  if (!has_integer_recourse(form)) return;
  context.enter(Phase::proof);
  adversary.prove(parameters.proof.as_search.after(master_effort));
}

bool Workspace::prove_candidate(double budget) {
  const double estimate = std::max(candidate.cost(), board.lower());
  Adversary* const refuter = candidate.prove(budget);
  if (refuter == nullptr) return false;
  survived = false;
  search_by_provers(*refuter);
  cutter.cut_off({.point = refuter->worst().point, .estimate = estimate}, *refuter);
  candidate.update();
  return true;
}

}  // namespace seawall
