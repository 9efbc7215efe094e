// Small models with no first stage, whose worst cases can be worked out on paper.
#pragma once

#include "provers/trial.hpp"
#include "support.hpp"

namespace seawall {

/// The prover alone finds the worst case, and guarantees it.
inline void expect_proves(std::string_view prover, const Model& model, double worst_case) {
  const Proven proven = ProverTrial(model).run(prover);
  EXPECT_TRUE(proven.applies);
  EXPECT_NEAR(proven.found, worst_case, ProverTrial::accuracy);
  EXPECT_NEAR(proven.guarantee, worst_case, ProverTrial::accuracy);
}

inline void expect_defeats(std::string_view prover, const Model& model) {
  const Proven proven = ProverTrial(model).run(prover);
  EXPECT_EQ(proven.found, infinity);
  EXPECT_EQ(proven.guarantee, infinity);
}

/// In period t, from 1 on, a surge costs t. One budget holds for all.
inline Model rising_prices(int periods, double budget) {
  Model model;
  const auto surge = model.uncertain("surge", periods, {.upper = 1});
  const auto buy = model.recourse("buy", periods);
  model.uncertainty(sum(surge) <= budget);
  Expression cost;
  for (int t = 0; t < periods; ++t) {
    model.require(buy[t] >= surge[t]);
    cost += (t + 1) * buy[t];
  }
  model.minimize(cost);
  return model;
}

/// One of three markets needs three units. Each has twenty suppliers of one unit, at prices from 1 to 20. The worst
/// case is 6, and a response that did not follow the scenario would cost 18.
inline Model many_suppliers() {
  Model model;
  const auto need = model.uncertain("need", 3, {.upper = 1});
  model.uncertainty(sum(need) <= 1);
  Expression cost;
  for (int market = 0; market < 3; ++market) {
    const auto buy = model.recourse("buy" + std::to_string(market), 20, {.upper = 1});
    model.require(sum(buy) >= 3 * need[market]);
    for (int k = 0; k < 20; ++k) cost += (k + 1) * buy[k];
  }
  model.minimize(cost);
  return model;
}

/// |a - b| + |a + b - 1| is 1 at each corner of the square, but no affine response keeps it below 2.
inline Model two_distances() {
  return from_text(R"(\ @uncertain a b
\ @recourse y z
Minimize y + z
Subject To
 y - a + b >= 0
 y + a - b >= 0
 z - a - b >= -1
 z + a + b >= 1
Bounds
 a <= 1
 b <= 1
End)");
}

/// A truck takes ten units, and each unit too many or too few costs 1. The worst case, 5, is in the middle of the set.
inline Model half_a_truck() {
  return from_text(R"(\ @uncertain load
\ @recourse truck miss
Minimize miss
Subject To
 miss - load + 10 truck >= 0
 miss + load - 10 truck >= 0
Bounds
 load <= 10
Binaries
 truck
End)");
}

/// Two plants serve two markets, and no shortage is allowed. The worst case is 12.
inline Model two_plants() {
  Model model;
  const auto surge = model.uncertain("surge", 2, {.upper = 1});
  const auto north = model.recourse("north", 2);
  const auto south = model.recourse("south", 2);
  model.uncertainty(sum(surge) <= 1);
  for (int market = 0; market < 2; ++market) model.require(north[market] + south[market] >= 2 + 3 * surge[market]);
  model.require(sum(north) <= 5);
  model.require(sum(south) <= 5);
  model.minimize(north[0] + 4 * north[1] + 3 * south[0] + 2 * south[1]);
  return model;
}

/// The worst case, 8.25, takes a quarter of c.
inline Model weighted_budget() {
  return from_text(R"(\ @uncertain a b c
\ @recourse y
Minimize y
Subject To
 2 a + 3 b + 4 c <= 6
 y - 3 a - 4 b - 5 c >= 0
Bounds
 a <= 1
 b <= 1
 c <= 1
End)");
}

}  // namespace seawall
