#include "methods/ccg/approximation.hpp"

#include "form/classify.hpp"
#include "methods/ccg/polish.hpp"

namespace seawall {

Approximation::Approximation(const Form& form, Ledger& ledger, Memory& memory, Solver& solver)
    : form_(&form), relaxed_(form), ledger_(&ledger), memory_(&memory), solver_(&solver) {
  relax_integers(relaxed_, form.y);
}

std::optional<Cut> Approximation::examine(const Point& decision, double accuracy) {
  ledger_->enter(Phase::search);
  Adversary sp2(relaxed_, decision, accuracy, *memory_, *solver_);
  if (sp2.set_is_empty()) return std::nullopt;
  sp2.search();
  // No bound rests on this worst case, so it is proven only where that is cheap.
  if (sp2.proof_is_small()) {
    sp2.bound_cheaply(infinity, 0);
    sp2.prove(infinity);
  }
  if (!sp2.worst().defeats())
    solve_sp4(Recourse(*form_, *solver_).best_response(sp2.worst().point, accuracy), accuracy);
  return sp2.cut(set_depends_on_decision(*form_), sp2.worst().cost);
}

// One integer response for all scenarios can only overstate the worst case. Without complete recourse it may fail in
// some scenario, and then nothing is proven.
void Approximation::solve_sp4(const Scenario& response, double accuracy) {
  if (response.cost >= ledger_->upper()) return;
  ledger_->enter(Phase::proof);
  const Form held = fixed(*form_, form_->integers(form_->y), response.point);
  Adversary sp4(held, response.point, accuracy, *memory_, *solver_);
  if (sp4.set_is_empty()) return;
  sp4.tell(ledger_->taking_offers());
  sp4.search();
  sp4.bound_cheaply(ledger_->upper(), 2 * accuracy);
  if (sp4.proof_is_small() || (sp4.guarantee() == infinity && !ledger_->has_decision())) {
    sp4.prove(ledger_->upper());
    sp4.sharpen();
  }
  offer_held_decision(*ledger_, *form_, sp4, *solver_);
}

}  // namespace seawall
