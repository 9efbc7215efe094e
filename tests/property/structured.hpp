// Random models of the kinds that users bring, with 50 to 300 recourse variables and a set of few vertices.
#pragma once

#include "property/extensive_form.hpp"

namespace tiny {

enum class Family : std::uint8_t { location, storage, power_flow, setups };

struct Structured : Listable {
  /// Rows whose last term is a big-M: any larger one keeps the optimum.
  std::vector<int> gates{};
  /// Rows that ask for a demand to be met, where a unit more never costs a million.
  std::vector<int> demands{};
};

Structured random_structured(Family family, std::uint32_t seed);

}  // namespace tiny
