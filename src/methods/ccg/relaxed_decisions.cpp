#include "methods/ccg/relaxed_decisions.hpp"

#include "master/master.hpp"
#include "methods/ccg/shares.hpp"
#include "provers/adversary.hpp"

namespace seawall {

std::vector<Cut> solve_with_decisions_relaxed(const Form& form, Run& run, Memory& memory, Solver& solver) {
  Form relaxed = form;
  relax_integers(relaxed, form.x);
  Master master(relaxed, solver);
  constexpr int most_rounds = 10;
  constexpr double near = 0.01;
  const bool is_lp = relaxed.integers(relaxed.x).empty();
  for (int round = 0; is_lp && round < most_rounds && !solver.only_reserve_is_left(); ++round) {
    run.enter(Phase::master);
    const double start = solver.effort();
    const Proposal proposal = master.solve({.decisive = true});
    if (!proposal.found() || run.crosses(proposal.bound)) break;
    run.raise_bound(proposal.bound);
    run.enter(Phase::search);
    const double accuracy = share::adversary * run.allowed_gap(proposal.estimate);
    const double budget = share::search_effort * (solver.effort() - start);
    const auto adversary = Adversary::against(relaxed, proposal.point, accuracy, budget, memory, solver);
    if (!adversary) break;
    master.add(adversary->cut(false, proposal.estimate));
    if (adversary->worst().cost <= proposal.estimate + near * std::abs(proposal.estimate)) break;
  }
  return master.master_state().cuts;
}

}  // namespace seawall
