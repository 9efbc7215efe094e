// Which quadratic rows are convex, and the polyhedra between which they are solved.
#include <numbers>

#include "form/quadratic_row.hpp"
#include "property/dice.hpp"
#include "support.hpp"

namespace seawall {
namespace {

Model with_row(const std::string& rows, const std::string& bounds = "") {
  return from_text("Minimize\n cost: a + b + t + v\nSubject To\n" + rows + "\nBounds\n" + bounds + "\nEnd\n");
}

// Expanded, with shifts, and with the signs of its factors stated only by rows.
TEST(ConicRows, AConeOfLinearExpressionsHoldsTheSamePointsAsItsRow) {
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    tiny::Dice dice(seed);
    Model model;
    const std::vector<Variable> x = model.first_stage("x", 5, {.lower = -infinity});
    const auto drawn = [&](int own) {
      Expression sum = dice.nonzero(-3, 3) * x[own] + dice.roll(-4, 4);
      for (int other = own + 1; other < 5; ++other) sum += (dice.chance(40) ? dice.roll(-3, 3) : 0) * x[other];
      return sum;
    };
    const Expression first = drawn(0);
    const Expression second = seed % 3 == 0 ? first : seed % 3 == 1 ? drawn(1) : 1;
    Expression squares = dice.roll(0, 2);
    for (int own = 2; own < 4; ++own) {
      const Expression axis = drawn(own);
      squares += axis * axis;
    }
    model.require(squares <= first * second);
    model.require(first >= 0);
    model.require(second >= 0);
    const ModelData& data = ModelData::of(model);
    const Cone cone = QuadraticRow(data, data.rows.front()).cone();
    for (int trial = 0; trial < 50; ++trial) {
      Point point;
      for (int k = 0; k < 5; ++k) point.push_back(dice.roll(-300, 300) / (k < 2 ? 10.0 : 100.0) + 1e-3);
      const auto holds = [&](const ModelRow& row) {
        return row.body.at(point) >= row.lower && row.body.at(point) <= row.upper;
      };
      double room = cone.first.at(point) * cone.second.at(point);
      for (const Linear& axis : cone.axes) room -= std::pow(axis.at(point), 2);
      EXPECT_EQ(room >= 0 && cone.first.at(point) >= 0 && cone.second.at(point) >= 0,
                std::ranges::all_of(data.rows, holds));
    }
  }
}

TEST(ConicRows, EachKindHasItsOptimum) {
  const std::string far = "\n far: a + b >= 2";
  expect_optimum(with_row(" q: - t + [ a ^ 2 + b ^ 2 ] <= 0" + far).solve(), 4);
  expect_optimum(with_row(" q: [ a ^ 2 + b ^ 2 - t ^ 2 ] <= 0" + far).solve(), 2 + std::numbers::sqrt2);
  expect_optimum(with_row(" q: [ t ^ 2 - a ^ 2 - b ^ 2 ] >= 0" + far).solve(), 2 + std::numbers::sqrt2);
  expect_optimum(with_row(" q: [ a ^ 2 + b ^ 2 - t * v ] <= 0" + far).solve(), 2 + 2 * std::numbers::sqrt2);
  expect_optimum(with_row(" q: [ t * v ] >= 9").solve(), 6);
  expect_optimum(with_row(" q: [ a ^ 2 - t ^ 2 ] <= -16\n low: t + 2 a >= 1", "-5 <= t <= 0").solve(), 3 - 5);
}

TEST(ConicRows, TheFactorsOfARotatedConeMayLieFarApart) {
  expect_optimum(with_row(" q: - 1e-4 t + [ 1e-4 a ^ 2 ] <= 0", "a >= 3000").solve(), 9e6 + 3000);
  expect_optimum(
      from_text("Minimize\n 1e-6 t + 1e6 v\nSubject To\n [ a ^ 2 - t * v ] <= 0\nBounds\n a >= 5\nEnd\n").solve(), 10);
}

TEST(ConicRows, ARowThatIsNotConvexIsRefusedByItsProduct) {
  const auto why = [](const std::string& row, const std::string& bounds = "") {
    return refusal([&] { return with_row(" q: " + row, bounds).solve(); });
  };
  EXPECT_THAT(why("[ a ^ 2 + b ^ 2 ] >= 1"),
              HasSubstr("model.lp:4: row q holds the product b * b, which keeps it from being convex"));
  EXPECT_THAT(why("[ t * v ] <= 9"), HasSubstr("t * v, which keeps it from being convex"));
  EXPECT_THAT(why("[ a ^ 2 - t ^ 2 ] <= 1"), HasSubstr("t * t, which keeps it from being convex"));
  EXPECT_THAT(why("- v + [ a ^ 2 - t ^ 2 ] <= 0"), HasSubstr("t * t, which keeps it from being convex"));
  EXPECT_THAT(why("[ a ^ 2 - t ^ 2 ] <= 0", "t free"), HasSubstr("t * t, whose factors may take either sign"));
  EXPECT_THAT(why("[ a ^ 2 - t * v ] <= 0", "v >= -1"), HasSubstr("t * v, whose factors may take either sign"));
  EXPECT_THAT(why("[ a ^ 2 ] = 1"), HasSubstr("a * a, and has two sides"));
}

TEST(ConicRows, AProductNeedOnlyBeConvexOnceTheDecisionIsGiven) {
  const Model model = from_text(R"(\ @uncertain u
\ @recourse y z
Minimize
 cost: y + z
Subject To
 rate: - u + [ x * y ] >= 0
 loss: - z + [ y ^ 2 ] <= 0
Bounds
 u <= 6
End
)");
  EXPECT_THAT(refusal([&] { return model.solve(); }), HasSubstr("row rate holds the product"));
  expect_optimum(model.evaluate({{"x", 2}}), 3 + 9);
  expect_optimum(model.respond({{"x", 2}}, {{"u", 8}}), 4 + 16);
}

TEST(ConicRows, AModelWithNoOptimumSaysSo) {
  EXPECT_EQ(with_row(" q: [ a ^ 2 + b ^ 2 ] <= 1\n far: a + b >= 1.415").solve().status, Status::infeasible);
  EXPECT_EQ(from_text("Maximize\n a - 0.9 t\nSubject To\n [ a ^ 2 + b ^ 2 - t ^ 2 ] <= 0\nEnd\n").solve().status,
            Status::unbounded);
  EXPECT_EQ(with_row(" q: [ a ^ 2 + b ^ 2 ] <= 1").evaluate({{"a", 1}, {"b", 0.01}, {"t", 0}, {"v", 0}}).status,
            Status::infeasible);
}

TEST(ConicRows, ASolveGoesOnFromItsCheckpoint) {
  const Scratch scratch;
  const Model model = with_row(" q: - t + [ a ^ 2 + b ^ 2 ] <= 0\n far: a + b >= 3000");
  Result result;
  for (int run = 0; run < 10 && result.status != Status::optimal; ++run)
    result = model.solve({.iteration_limit = 1, .checkpoint = scratch.path("saved")});
  expect_optimum(result, 3000 + 4.5e6);
  EXPECT_GT(result.iterations.size(), 1);
}

}  // namespace
}  // namespace seawall
