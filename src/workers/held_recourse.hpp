// A recourse whose integers are held cannot do better than a free one, so a guarantee for it holds for the model.
#pragma once

#include "workers/workspace.hpp"

namespace seawall {

/// The form with the integer y at their values in `response`.
inline Form with_recourse_held(const Form& form, const Point& response) {
  return fixed(form, form.integers(form.y), response);
}

/// As Adversary::prove, on such a form. The board gets the guarantee, with the best response that is found for its
/// worst case once the integers are free again.
void prove_held(Workspace& space, Adversary& adversary, double budget, double refuted_above, double enough = -infinity);

}  // namespace seawall
