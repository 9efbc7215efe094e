// The worst expectation over a Wasserstein ball or over moments: the Lagrangian is solved, and gives both bounds.
#pragma once

#include "model/worst_expectation.hpp"
#include "transforms/support.hpp"

namespace seawall {

/// `stated` is the user's model, to which that of the ambiguity may have added columns. Throws InputError for a centre
/// outside the support, and for what cannot be proven.
std::shared_ptr<const WorstExpectation> on_support(const ModelData& stated, AmbiguityOnSupport ambiguity);

}  // namespace seawall
