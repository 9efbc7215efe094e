// Numbers that scaling cannot bring into the range of a MIP solver.
#pragma once

#include <string>
#include <vector>

#include "form/form.hpp"

namespace seawall {

struct DroppedTerms {
  /// On those that the variables' bounds show to be harmless, and on the others. Empty if there are none.
  std::string note;
  std::string assumption;
};

/// For a scaled form. Throws InputError for a right-hand side that the solver would take for infinite, and for a
/// coefficient that matters and is out of its range.
DroppedTerms check_sizes(const Form& form, const ModelData& model);

}  // namespace seawall
