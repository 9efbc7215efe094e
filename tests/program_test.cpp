// The gadgets and reductions on plain programs.
#include "mip/gadgets.hpp"
#include "mip/implied_bounds.hpp"
#include "mip/maximizer.hpp"
#include "mip/multipliers.hpp"
#include "support.hpp"

namespace seawall {
namespace {

int column_of(const Linear& variable) { return variable.terms.at(0).column; }

TEST(Gadgets, AProductWithAnIntegerIsExact) {
  Solver solver;
  for (int whole = -2; whole <= 4; ++whole) {
    for (const double sign : {-1.0, 1.0}) {
      Program program;
      const Linear count = program.add_variable(Domain{.lower = -2, .upper = 4, .integer = true});
      const Linear size = program.add_variable(Domain{.lower = -1, .upper = 3});
      program.require(count == whole);
      program.require(size == 0.7);
      program.minimize(sign * linearize(program, count * size));
      EXPECT_NEAR(solver.optimum(program).objective, sign * whole * 0.7, 1e-9);
    }
  }
}

TEST(Gadgets, AMissingBoundIsNeverGuessed) {
  Program program;
  const Linear first = program.add_variable(Domain{});
  const Linear second = program.add_variable(binary);
  EXPECT_THROW(add_complementarity(program, first, second), std::logic_error);
  EXPECT_THROW(linearize(program, first * second), std::logic_error);
}

TEST(Gadgets, AMaximizerCannotBeTalkedDown) {
  Program program;
  const Linear parameter = program.add_variable(Domain{.lower = 2, .upper = 6});
  const Linear variable = program.add_variable(Domain{.upper = 10});
  add_maximizer(program, {{.column = column_of(variable), .lower = 0, .upper = 10}},
                {{.pieces = {variable, parameter - variable}}});
  program.minimize(variable);
  EXPECT_NEAR(Solver().optimum(program).objective, 1, 1e-9);
}

TEST(Multipliers, BoundsCoverEveryBasis) {
  const Linear a = Linear::of(0);
  const Linear b = Linear::of(1);
  EXPECT_THAT(multiplier_bounds({0.5 * a + 2 * b}, {3, 4}), testing::Optional(ElementsAre(6)));
  // Nearly parallel rows need multipliers of 200.
  EXPECT_GE(multiplier_bounds({a + b, a + 1.01 * b}, {1, 1}).value_or(std::vector{0.0}).front(), 200);
}

TEST(ImpliedBounds, CloseTheGapOfAFixedCharge) {
  Program program;
  const Linear open = program.add_variable(binary);
  const Linear size = program.add_variable(Domain{});
  const Linear flow = program.add_variable(Domain{});
  program.require(size <= 1000 * open);
  program.require(flow <= size);
  program.require(flow >= 4);
  program.minimize(50 * open + flow);
  Solver solver;
  add_implied_bounds(program, solver);
  program.relax();
  EXPECT_NEAR(solver.optimum(program).objective, 54, 1e-9);
}

// A tent is cheap but small. With the size's bound alone, a hundredth of the site would carry the rest.
TEST(ImpliedBounds, CloseTheGapOfAFixedChargeThatSharesItsLoad) {
  Program program;
  const Linear open = program.add_variable(binary);
  const Linear tent = program.add_variable(binary);
  const Linear size = program.add_variable(Domain{});
  const Linear flow = program.add_variable(Domain{});
  program.require(size <= 1000 * open);
  program.require(flow <= size + 4 * tent);
  program.require(flow >= 10);
  program.minimize(50 * open + tent + flow);
  Solver solver;
  add_implied_bounds(program, solver);
  EXPECT_NEAR(solver.optimum(program).objective, 60, 1e-9);
  program.relax();
  EXPECT_NEAR(solver.optimum(program).objective, 30 + 1 + 10, 1e-9);
}

}  // namespace
}  // namespace seawall
