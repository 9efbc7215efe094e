// Other ways to write a model, which keep its optimum and try the arithmetic.
#pragma once

#include "property/structured.hpp"

namespace tiny {

enum class Disguise : std::uint8_t { units, shifts, big_ms, steep, redundant, determined, loose, served, fine };
inline constexpr int disguises = 9;

struct Disguised {
  Model model;
  Units units;
};

/// Adds `price * (1 - signed)` to the cost, for a new binary decision that is free to be 1.
void add_fine(Model& model, double price);
/// Adds `price * (demand - served)`, for a new response that is free to meet a demand which follows the first u.
void add_served_load(Model& model, double price);

/// Those that are wanted, in an order in which none spoils another.
Disguised disguise(const Structured& plain, const std::vector<Disguise>& wanted, std::uint32_t seed);

}  // namespace tiny
