#include "master/exceptions.hpp"

#include "paths.hpp"
#include "property/dice.hpp"
#include "support.hpp"

namespace seawall {
namespace {

// Sites with a fixed charge serve towns. Each exception costs much, and takes some of one town's demand away.
Program sites_with_exceptions(std::uint32_t seed, std::vector<Linear>& exceptions) {
  constexpr int sites = 4;
  constexpr int towns = 3;
  tiny::Dice dice(seed);
  Program program;
  Linear cost;
  std::vector<Linear> served(towns);
  for (int site = 0; site < sites; ++site) {
    const Linear open = program.add_variable(binary);
    Linear load;
    for (Linear& amount : served) {
      const Linear flow = program.add_variable(Domain{});
      load += flow;
      amount += flow;
      cost.add(flow, dice.roll(1, 6));
    }
    program.require(load <= 12 * open);
    cost.add(open, dice.roll(60, 90));
  }
  for (const Linear& amount : served) {
    const Linear& exception = exceptions.emplace_back(program.add_variable(binary));
    program.require(amount + 2 * exception >= dice.roll(4, 5));
    cost.add(exception, dice.roll(30, 80));
  }
  program.minimize(cost);
  return program;
}

TEST(ExceptionBranches, LoseNoOptimumAndOverstateNoBound) {
  int on_a_branch = 0;
  for (std::uint32_t seed = 0; seed < 12; ++seed) {
    std::vector<Linear> exceptions;
    const Program whole = sites_with_exceptions(seed, exceptions);
    Solver solver;
    solver.parameters = as_if_large();
    const double optimum = solver.optimum(whole).objective;
    for (const double cutoff : {optimum - 5, optimum + 0.5, optimum + 60}) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", cutoff " << cutoff);
      Program rest = whole;
      ExceptionBranches branches(rest, exceptions, cutoff, solver);
      const Request request{.cutoff = cutoff};
      const Solution first = solver.solve(rest, request);
      const Solution best = branches.complete(first, request, std::nullopt, solver);
      EXPECT_LE(best.bound, optimum + 1e-6);
      EXPECT_GE(best.bound, std::min(cutoff, optimum) - 1e-6);
      if (cutoff < optimum) continue;
      EXPECT_TRUE(best.solved());
      EXPECT_NEAR(whole.objective.at(best.values), optimum, 1e-6);
      if (first.objective > optimum + 1e-6) ++on_a_branch;
    }
  }
  EXPECT_GT(on_a_branch, 3);
}

TEST(ExceptionBranches, ABranchThatIsNotSolvedKeepsItsBound) {
  Program program;
  const Linear exception = program.add_variable(binary);
  const Linear open = program.add_variable(binary);
  program.require(10 * open + exception >= 1);
  program.minimize(100 * open + 40 * exception);
  Solver solver;
  solver.parameters = as_if_large();
  ExceptionBranches branches(program, {exception}, 120, solver);
  EXPECT_EQ(program.columns[0].upper, 0);
  const Solution early = branches.complete({.outcome = Outcome::stopped, .bound = 10}, {.cutoff = 120}, 0, solver);
  EXPECT_EQ(early.outcome, Outcome::stopped);
  EXPECT_EQ(early.bound, 10);
  const Solution late = branches.complete({.outcome = Outcome::stopped, .bound = 90}, {.cutoff = 120}, 0, solver);
  EXPECT_EQ(late.outcome, Outcome::stopped);
  EXPECT_NEAR(late.bound, 40, 1e-6);
}

}  // namespace
}  // namespace seawall
