// Why no decision is admissible.
#pragma once

#include "run/run.hpp"

namespace seawall {

/// A form, and cuts that leave its master with no decision.
struct Refutation {
  Form form;
  MasterState master_state;
};

/// Puts the reason into the result: an empty first stage, an empty set, or the few scenarios that defeat every
/// decision. Out of time, it says what it has.
void explain_infeasibility(const ModelData& model, const std::optional<Refutation>& refutation, Run& run,
                           Solver& solver);

}  // namespace seawall
