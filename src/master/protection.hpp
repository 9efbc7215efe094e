// In the commonest sets that depend on the decision, binary decisions protect against one u: a hardened line cannot
// fail. A scenario then stays in U(x) if it gives way wherever it is protected against, which takes no new variable.
#pragma once

#include <optional>

#include "form/form.hpp"

namespace seawall {

/// Each u that must give way, as a function of x that has the point's value at the point's decision. Empty for any
/// other kind of set, or a point outside it.
std::optional<std::vector<Definition>> give_way_to_protection(const Form& form, const Point& point);

}  // namespace seawall
