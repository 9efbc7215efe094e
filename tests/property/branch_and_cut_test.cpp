// The Benders tree for mixed decisions, alone, against the extensive form.
#include <gtest/gtest.h>

#include "form/prepare.hpp"
#include "io/lp_reader.hpp"
#include "master/benders_tree.hpp"
#include "model/model_data.hpp"
#include "property/dice.hpp"
#include "property/periods.hpp"
#include "provers/adversary.hpp"

namespace seawall {
namespace {

TEST(BranchAndCut, AloneItFindsAndProvesTheOptimum) {
  const auto [first, count] = tiny::seeds();
  std::uint32_t solved = 0;
  for (std::uint32_t seed = 8 * first; seed < 8 * (first + count); ++seed) {
    const tiny::Listable periods = tiny::random_periods(static_cast<tiny::Budgets>(seed % 5), true, seed);
    const std::string text = tiny::lp_text(periods.model, tiny::random_units(periods.model, 0, 0));
    SCOPED_TRACE(text);
    const Model model = declare_stages(read_lp(text, "random.lp"), {});
    Solver solver;
    const Prepared prepared = prepare(standard_form(ModelData::of(model)), ModelData::of(model), solver);
    const Form& form = prepared.form;
    const double optimum = tiny::extensive_optimum(periods) / form.cost_unit;
    std::unique_ptr<NodeCuts> cuts = make_in_out_cuts(form, solver);
    if (!cuts || optimum == infinity) continue;
    BendersTree tree(form, solver, std::move(cuts));
    const double accuracy = 1e-6 * std::max(1.0, std::abs(optimum));
    Memory memory;
    double best = infinity;
    const auto examine = [&](const Point& decision) {
      const auto adversary = Adversary::against(form, decision, accuracy, 0, memory, solver);
      adversary->prove();
      tree.cuts().add_scenario(adversary->worst().point);
      return adversary->worst().cost;
    };
    examine(Point(form.box.size()));
    const auto next = [&] { return tree.next({.cutoff = best - 10 * accuracy, .floor = -1e4, .accuracy = accuracy}); };
    for (Point decision = next(); !decision.empty(); decision = next()) {
      best = std::min(best, examine(decision));
      ASSERT_LE(tree.bound(), optimum + accuracy);
    }
    EXPECT_NEAR(best, optimum, 20 * accuracy);
    EXPECT_NEAR(tree.bound(), optimum, 20 * accuracy);
    ++solved;
  }
  EXPECT_GT(solved, 2 * count);
}

}  // namespace
}  // namespace seawall
