#include "master/benders.hpp"

#include "form/prepare.hpp"
#include "property/dice.hpp"
#include "provers/adversary.hpp"
#include "support.hpp"
#include "tasks/solve.hpp"

namespace seawall {
namespace {

// Sites are opened, and perhaps guarded. Any two that are not guarded may fail.
Model failing_sites(std::uint32_t seed) {
  tiny::Dice dice(seed);
  Model model;
  const auto open = model.first_stage("open", 6, binary);
  const auto guard = model.first_stage("guard", seed % 2 == 0 ? 0 : 3, binary);
  const auto fail = model.uncertain("fail", 6, binary);
  Expression cost;
  Expression failures;
  std::vector<Expression> loads(open.size());
  for (int town = 0; town < 4; ++town) {
    const auto ship = model.recourse("ship" + std::to_string(town), 6);
    Expression served;
    for (std::size_t site = 0; site < open.size(); ++site) {
      served += ship[site];
      loads[site] += ship[site];
      cost += dice.roll(1, 9) * ship[site];
      model.require(ship[site] <= 9 * open[site]);
      model.require(ship[site] <= 9 - 9 * fail[site]);
    }
    model.require(served >= dice.roll(2, 6));
  }
  for (std::size_t site = 0; site < open.size(); ++site) {
    cost += dice.roll(5, 30) * open[site];
    failures += fail[site];
    model.require(loads[site] <= dice.roll(8, 20));
    if (site >= guard.size()) continue;
    cost += dice.roll(5, 30) * guard[site];
    model.uncertainty(fail[site] + guard[site] <= 1);
  }
  model.uncertainty(failures <= 2);
  model.minimize(cost);
  return model;
}

TEST(BendersTree, AloneItFindsAndProvesTheOptimum) {
  for (std::uint32_t seed = 0; seed < 4; ++seed) {
    const Model model = failing_sites(seed);
    Solver solver;
    const Form form = prepare(standard_form(ModelData::of(model)), ModelData::of(model), solver).form;
    const std::unique_ptr<Benders> tree = make_benders_tree(form, solver);
    ASSERT_TRUE(tree);
    Memory memory;
    double best = 1e4 / form.cost_unit;
    int decisions = 0;
    for (Point decision; !(decision = tree->next({.cutoff = best - 1e-5})).empty(); ++decisions) {
      const auto adversary = Adversary::against(form, decision, 1e-7, 0, memory, solver);
      adversary->prove();
      tree->add_scenario(adversary->worst().point);
      best = std::min(best, adversary->worst().cost);
    }
    EXPECT_NEAR(form.cost_offset + form.cost_unit * best, objective(model.solve({.gap = 1e-7})), 1e-4) << seed;
    EXPECT_NEAR(tree->bound(), best, 1e-4);
    EXPECT_LT(decisions, 1 << (form.x.size() - 1));
  }
}

TEST(BendersLp, AloneItClosesInOnTheOptimum) {
  const Model model = from_text(
      "\\ @uncertain d e\n\\ @recourse move buy\nmin 2 a + 3 b + move + 9 buy\nst\nd + e <= 5\na - move - d >= 0\n"
      "b + move + buy - e >= 0\nbounds\nd <= 4\ne <= 4\nbuy <= 1\nend");
  Solver solver;
  const Form form = prepare(standard_form(ModelData::of(model)), ModelData::of(model), solver).form;
  const std::unique_ptr<Benders> lp = make_benders_lp(form, solver);
  ASSERT_TRUE(lp);
  Memory memory;
  for (Point decision;
       !(decision = lp->next({.cutoff = infinity, .floor = 0, .accuracy = 1e-7, .end = 0.05})).empty();) {
    const auto adversary = Adversary::against(form, decision, 1e-7, 0, memory, solver);
    adversary->prove();
    lp->add_scenario(adversary->worst().point);
  }
  EXPECT_NEAR(form.cost_offset + form.cost_unit * lp->bound(), objective(model.solve({.gap = 1e-7})), 1e-4);
}

TEST(BendersTree, BesideTheMasterItKeepsTheOptimum) {
  for (std::uint32_t seed = 8; seed < 12; ++seed) {
    const Model model = failing_sites(seed);
    expect_optimum(solve(ModelData::of(model), {}, {.small_size = 0}), objective(model.solve()));
  }
}

}  // namespace
}  // namespace seawall
