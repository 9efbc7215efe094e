// Random supply networks over a few periods, with the blocks and budgets that tiny models are too small to have.
#pragma once

#include "property/extensive_form.hpp"

namespace tiny {

enum class Budgets : std::uint8_t { each_period, overall, fractional, nested, weighted, binary };

/// If `linked`, stocks carry over from period to period. Only binary budgets come with an integer recourse.
Listable random_periods(Budgets budgets, bool linked, std::uint32_t seed);

}  // namespace tiny
