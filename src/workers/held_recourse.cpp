#include "workers/held_recourse.hpp"

#include "tuning/gap_shares.hpp"

namespace seawall {

void prove_held(Workspace& space, Adversary& adversary, double budget, double refuted_above, double enough) {
  Board& board = space.board;
  space.context.enter(Phase::proof);
  adversary.proof.tell(board.taking_offers());
  adversary.prove(budget, refuted_above, enough);
  adversary.sharpen();
  const double guarantee = adversary.proof.guarantee();
  if (!board.offer_decision(adversary.worst().point, guarantee, adversary.proof.prover())) return;
  Recourse recourse(space.form, space.solver);
  recourse.budget = space.parameters.proof.shown_response.after(space.solver.effort());
  const Scenario unheld =
      recourse.best_response(adversary.worst().point, share::refutation * board.allowed_gap(guarantee));
  if (unheld.cost < adversary.worst().cost) board.show_for_incumbent(unheld.point);
}

}  // namespace seawall
