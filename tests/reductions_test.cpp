#include <random>

#include "mip/unimodular.hpp"
#include "support.hpp"

namespace seawall {
namespace {

using testing::Not;

TEST(Determined, ASystemOfEquationsMovesItsVariables) {
  const Model model = from_text(R"(\ @uncertain a b free
\ @recourse y
\ @set sum gap cap
min y - 3 x
st
 sum: a + b - 3 x = 0
 gap: a - b - x = 2
 cap: free - a <= 0
 need: y - free - b >= 0
bounds
 x <= 4.5
general
 a
end)");
  EXPECT_THAT(model.check(),
              HasSubstr("2 variables that the decision determines moved to the first stage (Proposition 3): a, b"));
  const Result result = model.solve();
  expect_optimum(result, 0);
  EXPECT_EQ(result.worst_case.at("a"), 2 * result.first_stage.at("x") + 1);
  EXPECT_EQ(result.first_stage.size(), 1);
}

TEST(Determined, AConstantDoesNotMakeTheSetDependOnTheDecision) {
  const Result result =
      from_text("\\ @uncertain u v\nmin - x + [ 2 x * u ] / 2\nst\n2 v = 1\nu - v <= 0\nbounds\nx <= 4\nend").solve();
  expect_optimum(result, -2);
  EXPECT_EQ(result.algorithm, "robust counterpart");
  EXPECT_EQ(result.worst_case.at("v"), 0.5);
}

TEST(Determined, ThePiecewiseLinearSetIsDeclared) {
  const Model model = read(example("piecewise-set.lp"));
  EXPECT_THAT(model.check(), HasSubstr("9 variables declared determined"));
  EXPECT_EQ(difference(model, from_text(to_mps(model))), "");
  // At an advert of 8, demand is from 34 to 42, so 37 are stocked and 3 may be dumped.
  const Result result = model.solve();
  expect_optimum(result, 9 * 34 - 4 * 37 - 2 * 3 - 11 * 8);
  EXPECT_THAT(result.notes, IsEmpty());
  EXPECT_EQ(result.first_stage.size(), 2);
}

TEST(Determined, AFalseClaimCostsOnlyTime) {
  const Result result = read(example("induced-demand.lp"), {.determined = {"bold_*"}}).solve();
  expect_optimum(result, 845);
  EXPECT_THAT(result.notes, ElementsAre(HasSubstr("does not determine")));
  EXPECT_THAT(refusal([] { return read(example("depots.lp"), {.determined = {"stock_*"}}); }),
              HasSubstr("is not uncertain"));
}

using Matrix = std::vector<std::vector<int>>;

int determinant(const Matrix& matrix, unsigned rows, unsigned columns) {  // NOLINT(misc-no-recursion)
  if (rows == 0) return 1;
  int total = 0;
  int sign = 1;
  for (unsigned k = 0; columns >> k != 0; ++k) {
    if (((columns >> k) & 1U) == 0) continue;
    total += sign * matrix[std::countr_zero(rows)][k] * determinant(matrix, rows & (rows - 1), columns ^ (1U << k));
    sign = -sign;
  }
  return total;
}

bool recognised(const Matrix& matrix) {
  std::vector<Linear> rows(matrix.size());
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    for (int j = 0; const int entry : matrix[i]) rows[i].add(Linear::of(j++), entry);
  }
  return is_recognisably_unimodular(rows);
}

TEST(Unimodular, WhatIsRecognisedHasNoLargerMinor) {
  EXPECT_TRUE(recognised({{1, 1, 0, 0}, {0, 0, 1, 1}, {1, 0, 1, 0}, {0, -1, 0, -1}, {0, 1, 0, 1}}));
  EXPECT_TRUE(recognised({{1, 1, 1, 0, 0}, {0, 1, 1, 1, 0}, {0, 0, 1, 1, 1}, {1, 1, 1, 1, 1}}));
  EXPECT_FALSE(recognised({{1, 1, 0}, {0, 1, 1}, {1, 0, 1}}));
  std::mt19937 random(1);  // NOLINT(bugprone-random-generator-seed)
  int found = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    Matrix matrix(5, std::vector<int>(5));
    for (auto& row : matrix)
      std::ranges::generate(row, [&] { return std::array{0, 0, 0, 0, 1, 1, -1}.at(random() % 7); });
    if (!recognised(matrix)) continue;
    ++found;
    for (unsigned pick = 0; pick < 1024; ++pick) {
      if (std::popcount(pick / 32) == std::popcount(pick % 32)) {
        ASSERT_LE(std::abs(determinant(matrix, pick / 32, pick % 32)), 1);
      }
    }
  }
  EXPECT_GT(found, 200);
}

// Whole units are shipped from two depots to three towns, and a guard lowers the number of surges.
Model shipping(std::uint32_t seed, double half_a_unit) {
  std::mt19937 random(seed);
  const auto draw = [&](int most) { return 1 + static_cast<int>(random() % most); };
  Model model;
  const auto stock = model.first_stage("stock", 2, {.upper = 9, .integer = true});
  const Variable guard = model.first_stage("guard", {.upper = 2, .integer = true});
  const auto surge = model.uncertain("surge", 3, {.upper = 2, .integer = true});
  model.uncertainty(sum(surge) <= 4 - guard + half_a_unit);
  Expression cost = draw(3) * sum(stock) + draw(8) * guard;
  std::vector<Expression> sent(2);
  for (int town = 0; town < 3; ++town) {
    const auto ship = model.recourse("ship" + std::to_string(town), 3, {.integer = true});
    model.require(2 * sum(ship) >= 2 * (draw(2) + surge[town] + half_a_unit));
    cost += draw(5) * ship[0] + draw(5) * ship[1] + 12 * ship[2];
    for (int depot = 0; depot < 2; ++depot) sent[depot] += ship[depot];
  }
  for (int depot = 0; depot < 2; ++depot) model.require(sent[depot] <= stock[depot]);
  model.minimize(cost);
  return model;
}

TEST(Unimodular, RelaxingKeepsTheOptimumAndWholeAnswers) {
  EXPECT_THAT(shipping(0, 0).check(), AllOf(HasSubstr("the recourse is totally"), HasSubstr("the set is totally")));
  EXPECT_THAT(shipping(0, 0.5).check(), Not(HasSubstr("unimodular")));
  for (std::uint32_t seed = 0; seed < 6; ++seed) {
    const Model model = shipping(seed, 0);
    const Result result = model.solve();
    expect_optimum(result, objective(model.solve({.without = {"reductions"}})));
    const Result response = model.respond(result.first_stage, result.worst_case);
    expect_optimum(response, objective(result));
    EXPECT_THAT(response.notes, IsEmpty());
  }
}

}  // namespace
}  // namespace seawall
