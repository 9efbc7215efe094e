// Other ways to write a model, which keep its optimum and try the arithmetic.
#pragma once

#include "property/structured.hpp"

namespace tiny {

enum class Disguise : std::uint8_t { units, shifts, big_ms, steep, redundant, determined, loose };
inline constexpr int disguises = 7;

struct Disguised {
  Model model;
  Units units;
};

/// Those that are wanted, in an order in which none spoils another.
Disguised disguise(const Structured& plain, const std::vector<Disguise>& wanted, std::uint32_t seed);

}  // namespace tiny
