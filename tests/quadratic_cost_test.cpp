#include <array>

#include "property/dice.hpp"
#include "support.hpp"

namespace seawall {
namespace {

Model cost_model(const std::string& text) { return from_text(text + "\nend"); }

void expect_bracket(const Result& result, double value) {
  expect_optimum(result, value);
  const double noise = 1e-7 * std::max(1.0, std::abs(value));
  EXPECT_LE(std::min(bound(result), objective(result)), value + noise);
  EXPECT_GE(std::max(bound(result), objective(result)), value - noise);
}

struct Generator {
  double fixed;
  double linear;
  double square;
  double most;
};

// All that run between their limits have the same marginal cost.
double dispatch_cost(const std::vector<Generator>& running, double load) {
  const auto power = [](const Generator& one, double price) {
    return std::clamp((price - one.linear) / (2 * one.square), 0.0, one.most);
  };
  double low = 0;
  double high = 1e4;
  for (int step = 0; step < 100; ++step) {
    double total = 0;
    for (const Generator& one : running) total += power(one, (low + high) / 2);
    (total < load ? low : high) = (low + high) / 2;
  }
  double cost = high == 1e4 ? infinity : 0;
  for (const Generator& one : running)
    cost += one.fixed + (one.linear + one.square * power(one, high)) * power(one, high);
  return cost;
}

TEST(QuadraticCost, CommitmentMatchesEqualMarginalCosts) {
  for (std::uint32_t seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    tiny::Dice dice(seed);
    const bool has_ball = seed % 4 == 3;
    const double sign = seed % 2 == 0 ? 1 : -1;
    Model model;
    const std::vector<Variable> on = model.first_stage("on", 3, binary);
    const std::vector<Variable> u = model.uncertain("u", 2, {.upper = 1});
    const std::vector<Variable> power = model.recourse("power", 3);
    model.uncertainty(has_ball ? u[0] * u[0] + u[1] * u[1] <= 1 : u[0] + u[1] <= 1);
    model.require(power[0] + power[1] + power[2] >= 100 + 30 * u[0] + 40 * u[1]);
    std::vector<Generator> all;
    Expression cost;
    for (int k = 0; k < 3; ++k) {
      const Generator& one = all.emplace_back(Generator{.fixed = 10.0 * dice.roll(5, 60),
                                                        .linear = 1.0 * dice.roll(10, 30),
                                                        .square = 0.01 * dice.roll(2, 20),
                                                        .most = 1.0 * dice.roll(76, 160)});
      model.require(power[k] <= one.most * on[k]);
      cost += one.fixed * on[k] + one.linear * power[k] + one.square * power[k] * power[k];
    }
    sign > 0 ? model.minimize(cost) : model.maximize(-cost);
    double best = infinity;
    for (unsigned choice = 1; choice < 8; ++choice) {
      std::vector<Generator> running;
      for (unsigned k = 0; k < 3; ++k) {
        if (((choice >> k) & 1U) != 0) running.push_back(all[k]);
      }
      best = std::min(best, dispatch_cost(running, has_ball ? 150 : 140));
    }
    expect_bracket(model.solve(), sign * best);
    const Values all_on{{"on[0]", 1}, {"on[1]", 1}, {"on[2]", 1}};
    expect_bracket(model.evaluate(all_on), sign * dispatch_cost(all, has_ball ? 150 : 140));
    expect_bracket(model.respond(all_on, {{"u[0]", 2}, {"u[1]", 1}}), sign * dispatch_cost(all, 200));
  }
}

TEST(QuadraticCost, APlainModelNeedsNoBounds) {
  for (std::uint32_t seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    tiny::Dice dice(seed);
    Model model;
    const std::vector<Variable> x = model.first_stage("x", 2, {.lower = -infinity});
    const double size = std::pow(10, seed % 4);
    const Expression first = x[0] - size * dice.roll(-9, 9);
    const Expression second = x[1] + dice.roll(-3, 3) * x[0] - size * dice.roll(-9, 9);
    model.minimize(first * first + dice.roll(1, 5) * second * second + 7);
    const Result result = model.solve();
    expect_optimum(result, 7);
    EXPECT_EQ(result.first_stage.size(), 2);
  }
}

TEST(QuadraticCost, IntegersDeviationsPricesAndBallsGoWithIt) {
  expect_bracket(cost_model("min - 7.4 x + [ 2 x ^ 2 ] / 2\nst\ngenerals\nx").solve(), 16 - 29.6);
  // (x - u)^2 is worst at either end.
  expect_bracket(
      cost_model("\\ @uncertain u\nmin [ 2 x ^ 2 - 4 x * u + 2 u ^ 2 ] / 2\nst\nbounds\n2 <= u <= 8").solve(), 9);
  expect_bracket(
      cost_model("\\ @uncertain p d\n\\ @recourse y\nmin 8 x + [ 2 p * y + 2 y ^ 2 ] / 2\nst\nr: x + y - d >= 0\n"
                 "\\ @robust r\nbounds\np <= 2\nd <= 10")
          .solve(),
      71);
  expect_bracket(cost_model("\\ @uncertain u v\nmax 10 a + 10 b - [ 2 a ^ 2 + 2 b ^ 2 + 2 a * u + 2 b * v ] / 2\nst\n[ "
                            "u ^ 2 + v ^ 2 ] <= 8")
                     .solve(),
                 32);
}

TEST(QuadraticCost, ModelsWithNoOptimumSaySo) {
  EXPECT_EQ(cost_model("min - z + [ 2 x ^ 2 ] / 2\nst\nx >= 1000").solve().status, Status::unbounded);
  EXPECT_EQ(cost_model("min [ 2 x ^ 2 ] / 2\nst\nx + z <= -1").solve().status, Status::infeasible);
}

TEST(QuadraticCost, OneThatIsNotConvexIsRefusedByName) {
  const auto refused = [](const std::string& text) { return refusal([&] { return cost_model(text).solve(); }); };
  EXPECT_THAT(refused("min - [ x ^ 2 ] / 2\nst"),
              AllOf(HasSubstr("model.lp:1"), HasSubstr("x * x"), HasSubstr("convex")));
  EXPECT_THAT(refused("max [ x ^ 2 ] / 2\nst"), HasSubstr("concave"));
  EXPECT_THAT(refused("min [ x ^ 2 + 3 x * z + z ^ 2 ] / 2\nst"), HasSubstr("x * z"));
  EXPECT_THAT(refused("min x\nst\nr: [ x ^ 2 ] >= 1\nbounds\nx >= -3"), AllOf(HasSubstr("row r"), HasSubstr("x * x")));
  // With its default bound of 0, the same row is convex.
  expect_optimum(cost_model("min x\nst\nr: [ x ^ 2 ] >= 1").solve(), 1);
}

// The optima of the examples, from closed forms.
const std::array curved_examples{
    std::pair("ellipsoid.lp", 597.7801456220147),
    std::pair("fuel-curves.lp", 550 + 18 * 170 + 25 * 50 + 0.05 * 170 * 170 + 0.1 * 50 * 50)};

TEST(Curved, FilesKeepTheirSquares) {
  for (const auto& [name, optimum] : curved_examples) {
    const Model model = read(example(name));
    expect_bracket(model.solve(), optimum);
    expect_bracket(from_text(to_lp(model)).solve(), optimum);
    expect_bracket(from_text(to_mps(model)).solve(), optimum);
  }
}

TEST(Curved, TheWorstCaseShownCostsWhatIsGuaranteed) {
  for (const auto& [name, optimum] : curved_examples) {
    const Model model = read(example(name));
    const Result result = model.solve();
    EXPECT_NEAR(objective(model.respond(result.first_stage, result.worst_case)), optimum, 1e-3 * optimum) << name;
  }
}

TEST(Curved, EveryTaskTakesThem) {
  for (const auto& [name, optimum] : curved_examples) {
    SCOPED_TRACE(name);
    const Model model = read(example(name));
    EXPECT_THAT(model.check(), testing::AnyOf(HasSubstr("between polytopes"), HasSubstr("a sum of 2 squares")));
    int count = 0;
    for (const Bound& one : model.bounds()) {
      if (!one.value) continue;
      ++count;
      EXPECT_LE((one.side == Side::lower ? 1 : -1) * (*one.value - optimum), 1e-6 * optimum) << one.name;
    }
    EXPECT_GE(count, 3);
    Values nominal;
    for (const Variable& variable : model.variables()) {
      if (variable.stage() == Stage::uncertain) nominal.set(variable.name(), 0);
    }
    const Result compared = model.compare(nominal);
    expect_bracket(compared, optimum);
    EXPECT_GE(compared.price_of_robustness.value_or(-infinity), -1e-4 * optimum);
    EXPECT_THAT(to_html(model, compared), HasSubstr("</html>"));
    const Result started = model.solve({.iteration_limit = 0, .initial = compared.first_stage});
    EXPECT_NEAR(objective(started), optimum, 2e-4 * optimum);
  }
}

TEST(Curved, ASolveStopsAndGoesOnFromItsCheckpoint) {
  const Scratch scratch;
  for (const auto& [name, optimum] : curved_examples) {
    SCOPED_TRACE(name);
    const Model model = read(example(name));
    EXPECT_EQ(model.solve({.time_limit = 0}).status, Status::time_limit);
    EXPECT_EQ(model.solve({.gap = 1e-7, .progress = [](const Progress&) { return false; }}).status,
              Status::interrupted);
    Result result;
    for (std::size_t run = 1; run < 20 && result.status != Status::optimal; ++run) {
      result = model.solve({.gap = 1e-6, .iteration_limit = 1, .checkpoint = scratch.path(name)});
      EXPECT_EQ(result.iterations.size(), run);
    }
    expect_bracket(result, optimum);
    EXPECT_GT(result.iterations.size(), 1);
  }
}

}  // namespace
}  // namespace seawall
