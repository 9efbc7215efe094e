#include "property/half_steps.hpp"

#include "property/dice.hpp"

namespace tiny {

Model random_half_steps(std::uint32_t seed) {
  Dice dice(seed);
  Model model;
  const auto add = [&](Kind kind, bool integer, double upper) {
    const int index = static_cast<int>(model.variables.size());
    model.variables.push_back(
        {.name = "v" + std::to_string(index), .kind = kind, .integer = integer, .lower = 0, .upper = upper});
    return index;
  };
  const auto times = [](double coefficient, int first, int second = none) {
    return Term{.coefficient = coefficient, .first = first, .second = second};
  };
  const int steps = dice.roll(2, 3);
  const int hedge = add(Kind::x, true, 1);
  const int spike = add(Kind::u, true, steps);
  const int market = add(Kind::y, false, 1);
  Row budget{.terms = {times(1, spike)}, .upper = 1.0 * steps * dice.roll(1, 2), .in_set = true};
  for (int count = 0; count < 2; ++count) {
    const int width = dice.roll(1, 4);
    const int surge = add(Kind::u, false, width);
    const int rush = add(Kind::y, false, unlimited);
    budget.terms.push_back(times(1.0 * steps / width, surge));
    model.rows.push_back({.terms = {times(1, rush), times(-1, surge), times(0.5, hedge)}, .lower = 0});
    model.cost.push_back(times(1.0 * dice.roll(2, 6) / width, rush));
  }
  model.rows.push_back(budget);
  // What the market saves is gone after a step or two.
  model.cost.insert(model.cost.end(), {times(dice.roll(1, 4), hedge), times(-dice.roll(4, 9), market)});
  if (dice.chance(50)) {
    model.cost.push_back(times(dice.roll(3, 7), market, spike));
  } else {
    model.rows.push_back({.terms = {times(1, market), times(dice.roll(2, 9), market, spike)}, .upper = 1});
  }
  return model;
}

}  // namespace tiny
