// What a policy does, for people.
#pragma once

#include <string>

#include "seawall/result.hpp"

namespace seawall::report {

/// What earns the result's objective: "policy" or "decision".
const char* plan_of(const Result& result);
/// A clause, as in "each response is an affine function of what has been seen".
std::string policy_in_words(const Policy& policy);
/// With the first of an affine policy's rules.
std::string policy_section(const Policy& policy);

}  // namespace seawall::report
