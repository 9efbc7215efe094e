#include "form/prepare.hpp"
#include "master/benders_tree.hpp"
#include "paths.hpp"
#include "property/dice.hpp"
#include "provers/adversary.hpp"
#include "support.hpp"

namespace seawall {
namespace {

// Sites are opened, and perhaps guarded. Any two that are not guarded may fail.
Model failing_sites(std::uint32_t seed, int most_open = 6) {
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
  model.require(sum(open) <= most_open);
  if (!guard.empty()) model.require(2 * sum(guard) <= most_open);
  model.uncertainty(failures <= 2);
  model.minimize(cost);
  return model;
}

double optimum_by_tree(const Model& model) {
  Solver solver;
  const Form form = prepare(standard_form(ModelData::of(model)), ModelData::of(model), solver).form;
  BendersTree tree(form, solver, make_binary_cuts(form, solver));
  Memory memory;
  double best = 1e4 / form.cost_unit;
  int decisions = 0;
  for (Point decision; !(decision = tree.next({.cutoff = best - 1e-5})).empty(); ++decisions) {
    const auto adversary = Adversary::against(form, decision, 1e-7, 0, memory, solver);
    adversary->prove();
    tree.cuts().add_scenario(adversary->worst().point);
    best = std::min(best, adversary->worst().cost);
  }
  EXPECT_NEAR(tree.bound(), best, 1e-4);
  EXPECT_LT(decisions, 1 << (form.x.size() - 1));
  return form.cost_unit * best;
}

TEST(BendersTree, AloneItFindsAndProvesTheOptimum) {
  for (std::uint32_t seed = 0; seed < 12; ++seed) {
    const Model model = failing_sites(seed, seed < 4 ? 6 : 4 + static_cast<int>(seed) / 8);
    EXPECT_NEAR(optimum_by_tree(model), objective(model.solve({.gap = 1e-7})), 1e-4) << seed;
  }
}

TEST(BranchAndCut, WithNoIntegersItClosesInOnTheOptimum) {
  const Model model = from_text(
      "\\ @uncertain d e\n\\ @recourse move buy\nmin 2 a + 3 b + move + 9 buy\nst\nd + e <= 5\na - move - d >= 0\n"
      "b + move + buy - e >= 0\nbounds\nd <= 4\ne <= 4\nbuy <= 1\nend");
  Solver solver;
  const Form form = prepare(standard_form(ModelData::of(model)), ModelData::of(model), solver).form;
  BendersTree tree(form, solver, make_in_out_cuts(form, solver));
  tree.cuts().add_scenario(Point(form.box.size()));
  Memory memory;
  for (Point decision;
       !(decision = tree.next({.cutoff = infinity, .floor = 0, .accuracy = 1e-7, .end = 0.05})).empty();) {
    const auto adversary = Adversary::against(form, decision, 1e-7, 0, memory, solver);
    adversary->prove();
    tree.cuts().add_scenario(adversary->worst().point);
  }
  EXPECT_NEAR(form.cost_unit * tree.bound(), objective(model.solve({.gap = 1e-7})), 1e-4);
}

// The relaxation opens the site by 4e-7, which is within the tolerance of 0.
TEST(BranchAndCut, DoesNotRoundAnIntegerThatABigMLeansOn) {
  const Model model = from_text(
      "\\ @uncertain d\n\\ @recourse buy\nmin open + size + 9 buy\nst\nsize - 10000000 open <= 0\n"
      "size + buy - d >= 0\nbounds\nd <= 4\nbin\nopen\nend");
  Solver solver;
  solver.without = {"implied_bounds"};
  const Form form = standard_form(ModelData::of(model));
  BendersTree tree(form, solver, make_in_out_cuts(form, solver));
  Point scenario(form.box.size());
  scenario[form.u.front()] = 4;
  tree.cuts().add_scenario(scenario);
  const Point decision = tree.next({.floor = 0, .accuracy = 1e-7});
  ASSERT_FALSE(decision.empty());
  EXPECT_LE(form.first_stage.front().violation(decision), 1e-8);
}

TEST(BendersTree, BesideTheMasterItKeepsTheOptimum) {
  for (std::uint32_t seed = 8; seed < 12; ++seed) {
    const Model model = failing_sites(seed);
    expect_optimum(solve_on(model, {.threads = 1}, {.is_large = true}), objective(model.solve()));
  }
}

// Against every choice of three sites among twenty, of which one fails. The tree is large enough for its LPs.
TEST(BendersTree, WithACardinalityItFindsTheBestOfAllChoices) {
  constexpr int sites = 20;
  for (std::uint32_t seed = 0; seed < 3; ++seed) {
    tiny::Dice dice(seed);
    Model model;
    const auto open = model.first_stage("open", sites, binary);
    const auto fail = model.uncertain("fail", sites, binary);
    model.require(sum(open) == 3);
    model.uncertainty(sum(fail) <= 1);
    std::vector<std::vector<int>> prices(5);
    Expression cost;
    for (int town = 0; std::vector<int>& own : prices) {
      const auto serve = model.recourse("serve" + std::to_string(town++), sites);
      model.require(sum(serve) == 1);
      for (int site = 0; site < sites; ++site) {
        model.require(serve[site] <= open[site]);
        model.require(serve[site] <= 1 - fail[site]);
        cost += own.emplace_back(dice.roll(1, 99)) * serve[site];
      }
    }
    model.minimize(cost);
    const auto with = [&](int first, int second) {
      int total = 0;
      for (const std::vector<int>& own : prices) total += std::min(own[first], own[second]);
      return total;
    };
    int optimum = 500;
    for (int a = 0; a < sites; ++a) {
      for (int b = 0; b < a; ++b) {
        for (int c = 0; c < b; ++c) optimum = std::min(optimum, std::max({with(a, b), with(a, c), with(b, c)}));
      }
    }
    EXPECT_NEAR(optimum_by_tree(model), optimum, 1e-4) << seed;
  }
}

// Each of eight towns goes whole to one of the open sites that have not failed, or is lost.
Model whole_towns(std::uint32_t seed) {
  tiny::Dice dice(seed);
  Model model;
  const auto open = model.first_stage("open", 4, binary);
  const auto fail = model.uncertain("fail", 4, binary);
  model.uncertainty(sum(fail) <= 1);
  Expression cost;
  std::vector<Expression> loads(open.size());
  for (int town = 0; town < 8; ++town) {
    const auto serve = model.recourse("serve" + std::to_string(town), 4, binary);
    const int size = dice.roll(2, 5);
    model.require(sum(serve) <= 1);
    for (std::size_t site = 0; site < open.size(); ++site) {
      model.require(serve[site] <= 1 - fail[site]);
      loads[site] += size * serve[site];
      cost -= size * dice.roll(17, 20) * serve[site];
    }
  }
  for (std::size_t site = 0; site < open.size(); ++site) {
    model.require(loads[site] <= dice.roll(9, 15) * open[site]);
    cost += dice.roll(20, 70) * open[site];
  }
  model.minimize(cost);
  return model;
}

TEST(BendersTree, OverARelaxedRecourseItKeepsTheIntegerOptimum) {
  for (std::uint32_t seed = 0; seed < 4; ++seed) {
    const Model model = whole_towns(seed);
    const double optimum = objective(model.solve({.threads = 1}));
    expect_optimum(solve_on(model, {.threads = 1}, {.is_large = true}), optimum);
  }
}

TEST(Threads, ASecondMasterBesideABendersTreeKeepsTheOptimum) {
  for (const Model& model : {failing_sites(20), failing_sites(21, 4), whole_towns(5)}) {
    expect_optimum(solve_on(model, {.threads = 2}, {.is_large = true}), objective(model.solve({.threads = 1})));
  }
}

}  // namespace
}  // namespace seawall
