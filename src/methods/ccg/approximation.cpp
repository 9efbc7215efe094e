#include "methods/ccg/approximation.hpp"

#include "form/classify.hpp"
#include "methods/ccg/polish.hpp"

namespace seawall {

Approximation::Approximation(const Form& form, Run& run, Memory& memory, Solver& solver)
    : form_(&form), relaxed_(form), run_(&run), memory_(&memory), solver_(&solver) {
  relax_integers(relaxed_, form.y);
}

std::optional<Cut> Approximation::examine(const Point& decision, double accuracy) {
  run_->enter(Phase::search);
  const auto sp2 = Adversary::against(relaxed_, decision, accuracy, 0, *memory_, *solver_);
  if (!sp2) return std::nullopt;
  // No bound rests on this worst case, so it is proven only where that is cheap.
  if (sp2->is_small()) sp2->prove();
  if (!sp2->worst().defeats())
    solve_sp4(Recourse(*form_, *solver_).best_response(sp2->worst().point, accuracy), accuracy);
  return sp2->cut(set_depends_on_decision(*form_), sp2->worst().cost);
}

// One integer response for all scenarios can only overstate the worst case. Without complete recourse it may fail in
// some scenario, and then nothing is proven.
void Approximation::solve_sp4(const Scenario& response, double accuracy) {
  if (response.cost >= run_->upper()) return;
  run_->enter(Phase::proof);
  const Form held = fixed(*form_, form_->integers(form_->y), response.point);
  const auto sp4 = Adversary::against(held, response.point, accuracy, 0, *memory_, *solver_);
  if (!sp4) return;
  sp4->proof.tell(run_->taking_offers());
  if (sp4->is_small()) sp4->prove(infinity, run_->upper());
  sp4->prove(0.5 + solver_->effort() / 2, run_->upper(), sp4->worst().cost + 2 * accuracy);
  if (!run_->has_decision()) sp4->prove(infinity, infinity, std::numeric_limits<double>::max());
  sp4->sharpen();
  offer_held_decision(*run_, *form_, *sp4, *solver_);
}

}  // namespace seawall
