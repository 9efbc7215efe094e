// Why no decision is admissible.
#pragma once

#include "engine/context.hpp"

namespace seawall {

/// A form, and cuts that leave its master with no decision.
struct Refutation {
  Form form;
  MasterState master_state;
};

/// Puts the reason into the result: an empty first stage, an empty set, robust rows that cannot hold, or the few
/// scenarios that defeat every decision. Out of time, it says what it has. `only_ccg` is as in the solve's engine.
void explain_infeasibility(const ModelData& model, const std::optional<Refutation>& refutation, bool only_ccg,
                           Context& context);

}  // namespace seawall
