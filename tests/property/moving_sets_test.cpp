// Scenarios that are affine in the decision, and the Benders tree that branches on their boxes.
#include <gtest/gtest.h>

#include <array>

#include "form/prepare.hpp"
#include "master/affine_scenario.hpp"
#include "master/benders_tree.hpp"
#include "paths.hpp"
#include "property/dice.hpp"
#include "provers/adversary.hpp"
#include "support.hpp"

namespace seawall {
namespace {

// Three decisions shift the rows of a set. With products they tilt them too. The origin is always a member.
Model moving_set(std::uint32_t seed, const Domain& decisions, bool has_products) {
  tiny::Dice dice(seed);
  Model model;
  const auto x = model.first_stage("x", 3, decisions);
  const Variable stock = model.first_stage("stock", {.upper = 30});
  const auto u = model.uncertain("u", 3, {.upper = 3});
  const auto moved = model.recourse("moved", 3);
  const auto lost = model.recourse("lost", 3, {.upper = seed % 3 == 0 ? 2 : infinity});
  for (int row = 0; row < 2; ++row) {
    Expression used;
    for (std::size_t k = 0; k < 3; ++k) {
      used += dice.roll(1, 3) * u[k] + dice.roll(-2, 2) / 4.0 * x[k];
      if (has_products) used += dice.nonzero(-1, 6) / 4.0 * (x[dice.roll(0, 2)] * u[k]);
    }
    model.uncertainty(used <= dice.roll(4, 9));
  }
  Expression cost = 2 * stock;
  for (std::size_t k = 0; k < 3; ++k) {
    model.require(moved[k] + lost[k] >= dice.roll(1, 4) * u[k]);
    cost += dice.roll(1, 8) / 2.0 * x[k] + 0.5 * moved[k] + dice.roll(3, 6) * lost[k];
  }
  model.require(sum(moved) <= stock);
  model.minimize(cost);
  return model;
}

TEST(AffineScenario, StaysInTheSetThroughoutItsBox) {
  const auto [first, count] = tiny::seeds();
  for (std::uint32_t seed = 10 * first; seed < 10 * (first + count); ++seed) {
    SCOPED_TRACE(seed);
    tiny::Dice dice(seed);
    const Form form = standard_form(ModelData::of(moving_set(seed, {.upper = 2}, seed % 4 > 0)));
    Box box = form.box;
    Point point(box.size());
    const auto draw_decision = [&] {
      for (const int column : form.x)
        point[column] = box[column].lower + dice.roll(0, 4) / 4.0 * range(box[column]).width();
    };
    for (const int column : form.x) box[column] = {.lower = dice.roll(0, 4) / 4.0, .upper = dice.roll(4, 8) / 4.0};
    draw_decision();
    Linear harm;
    for (const int column : form.u) harm.add(Linear::of(column), dice.roll(1, 9));
    Solver solver;
    const std::vector<Definition> scenario =
        affine_scenario(form, box, {.point = point, .moving = form.u, .harm = harm}, solver)
            .value_or(std::vector<Definition>());
    ASSERT_EQ(scenario.size(), form.u.size());
    for (int sample = 0; sample < 200; ++sample, draw_decision()) {
      for (const auto& [column, value] : scenario) point[column] = value.at(point);
      ASSERT_TRUE(sample > 0 || harm.at(point) > 0.1);
      for (const Row& row : form.set) ASSERT_LE(row.violation(point), 1e-8);
      for (const int column : form.u) ASSERT_NEAR(point[column], 1.5, 1.5 + 1e-8);
    }
  }
}

TEST(AffineScenario, InALargeMasterItKeepsTheOptimum) {
  const auto [first, count] = tiny::seeds();
  double turns = 0;
  for (std::uint32_t seed = 3 * first; seed < 3 * (first + count); ++seed) {
    SCOPED_TRACE(seed);
    const Model model = moving_set(seed, {.upper = 1.0 + seed % 2, .integer = true}, seed % 3 == 1);
    const Result result = solve_on(model, {.threads = 1}, {.is_large = true});
    expect_optimum(result, objective(model.solve({.gap = 1e-7, .threads = 1})));
    turns += result.statistics.contains("affine_scenarios.turns") ? 1 : 0;
  }
  EXPECT_GT(turns, 0);
}

// Each decision of a grid is evaluated on its own, with no cut.
TEST(LocalCuts, AloneTheTreeBoundsEveryDecisionAndClosesItsGap) {
  const auto [first, count] = tiny::seeds();
  for (std::uint32_t seed = first; seed < first + count; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = moving_set(seed, {.upper = 2}, true);
    Solver solver;
    const Form form = prepare(standard_form(ModelData::of(model)), ModelData::of(model), solver).form;
    BendersTree tree(form, solver, make_local_cuts(form, solver));
    Memory memory;
    const auto worst_case = [&](const Point& decision) {
      const auto adversary = Adversary::against(form, decision, 1e-7, 0, memory, solver);
      adversary->prove();
      return adversary->worst();
    };
    const auto at_share = [&](const std::array<double, 4>& shares) {
      Point decision(form.box.size());
      for (std::size_t k = 0; const int column : form.x) decision[column] = shares.at(k++) * form.box[column].upper;
      return decision;
    };
    const Scenario safe = worst_case(at_share({0, 0, 0, 1}));
    tree.cuts().add_scenario(safe.point);
    double best = safe.cost;
    const auto next = [&] { return tree.next({.cutoff = 0.999 * best, .floor = 0, .accuracy = 1e-5 * best}); };
    for (Point decision = next(); !decision.empty(); decision = next()) {
      const Scenario worst = worst_case(decision);
      tree.cuts().add_scenario(worst.point);
      best = std::min(best, worst.cost);
    }
    EXPECT_NEAR(tree.bound(), best, 1.001e-3 * best);
    tiny::Dice dice(seed);
    for (int sample = 0; sample < 60; ++sample) {
      const auto share = [&] { return dice.roll(0, 4) / 4.0; };
      EXPECT_LE(tree.bound(), worst_case(at_share({share(), share(), share(), share() / 3})).cost + 1e-6);
    }
    const Result by_master = model.solve({.gap = 0.02, .threads = 1, .without = {"benders"}});
    EXPECT_LE(form.cost_unit * tree.bound(), objective(by_master) + 1e-6);
  }
}

}  // namespace
}  // namespace seawall
