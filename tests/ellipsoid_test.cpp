// Each answer is held against a closed form, or against a fine polygon of scenarios in two dimensions.
#include <array>
#include <numbers>

#include "property/dice.hpp"
#include "support.hpp"

namespace seawall {
namespace {

Model ellipsoid_model(const std::string& text) { return from_text(text + "\nend"); }

constexpr Domain any_value{.lower = -infinity, .upper = infinity};

// u = centre + L z, for z in the unit disc.
struct Ellipse {
  explicit Ellipse(tiny::Dice& dice)
      : centre{1.0 * dice.roll(-5, 5), 1.0 * dice.roll(-5, 5)},
        wide(dice.roll(2, 6)),
        skew(dice.roll(-3, 3)),
        high(dice.roll(1, 4)) {}

  [[nodiscard]] std::array<double, 2> rim(double angle) const {
    return {centre[0] + wide * std::cos(angle), centre[1] + skew * std::cos(angle) + high * std::sin(angle)};
  }
  [[nodiscard]] double most(double first, double second) const {
    return first * centre[0] + second * centre[1] + std::hypot(first * wide + second * skew, second * high);
  }
  std::vector<Variable> add_to(Model& model, bool by_equations) const {
    std::vector<Variable> u = model.uncertain("u", 2, any_value);
    Expression first = (u[0] - centre[0]) / wide;
    Expression second = (u[1] - centre[1] - skew * first) / high;
    if (by_equations) {
      const std::vector<Variable> z = model.uncertain("z", 2, any_value);
      model.uncertainty(u[0] == centre[0] + wide * z[0]);
      model.uncertainty(u[1] == centre[1] + skew * z[0] + high * z[1]);
      std::tie(first, second) = std::pair(z[0], z[1]);
    }
    model.uncertainty(first * first + second * second <= 1, "ball");
    return u;
  }

  std::array<double, 2> centre;
  double wide;
  double skew;
  double high;
};

void expect_between(const Result& result, double least, double most) {
  EXPECT_EQ(to_string(result.status), "optimal");
  const double noise = 1e-6 * std::max(1.0, std::abs(most));
  EXPECT_LE(std::min(bound(result), objective(result)), most + noise);
  EXPECT_GE(std::max(bound(result), objective(result)), least - noise);
  EXPECT_LE(result.violation.value_or(1), 1e-5);
}

void expect_value(const Result& result, double value) { expect_between(result, value, value); }

Model portfolio(int stocks, Domain shares = {}) {
  Model model;
  const std::vector<Variable> x = model.first_stage("x", stocks, shares);
  const std::vector<Variable> u = model.uncertain("u", stocks, any_value);
  Expression total;
  Expression squares;
  Expression gain;
  for (int k = 0; k < stocks; ++k) {
    total += x[k];
    squares += u[k] * u[k];
    gain += (2 + (k + 1) * u[k]) * x[k];
  }
  model.require(total == 1);
  model.uncertainty(squares <= 0.25);
  model.maximize(gain);
  return model;
}

TEST(Ellipsoid, APortfolioHasTheLeastVariance) {
  for (const Domain shares : {Domain{}, any_value}) {
    double precision = 0;
    for (int k = 1; k <= 60; ++k) precision += 1.0 / (k * k);
    const Result result = portfolio(60, shares).solve();
    expect_value(result, 2 - 0.5 / std::sqrt(precision));
    EXPECT_EQ(result.algorithm, "robust counterpart");
  }
}

TEST(Ellipsoid, AStaticIntegerModelMatchesAnEnumeration) {
  for (std::uint32_t seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    tiny::Dice dice(seed);
    const Ellipse set(dice);
    const int room = dice.roll(20, 60);
    const std::array gains{dice.roll(3, 9), dice.roll(3, 9)};
    Model model;
    const std::vector<Variable> x = model.first_stage("x", 2, {.upper = 9, .integer = true});
    const std::vector<Variable> u = set.add_to(model, seed % 2 == 1);
    model.require((6 + u[0]) * x[0] + (7 + u[1]) * x[1] <= room);
    model.maximize(gains[0] * x[0] + (gains[1] + 0.5 * u[0]) * x[1]);
    double best = 0;
    for (int a = 0; a <= 9; ++a) {
      for (int b = 0; b <= 9; ++b) {
        if (6 * a + 7 * b + set.most(a, b) > room + 1e-9) continue;
        best = std::max(best, gains[0] * a + gains[1] * b - set.most(-0.5 * b, 0));
      }
    }
    const Result result = model.solve();
    expect_value(result, best);
    expect_value(model.evaluate(result.first_stage), best);
  }
}

TEST(Ellipsoid, RowsBoundsAndOtherBallsCutIt) {
  const auto worst = [](const std::string& rows, const std::string& bounds = "v free") {
    return ellipsoid_model("\\ @uncertain u v\n\\ @robust r\nmin x\nst\nr: x - 3 u - 4 v >= 0\n" + rows +
                           "\nbounds\nu free\n" + bounds)
        .solve();
  };
  const std::string disc = "disc: [ u ^ 2 + v ^ 2 ] <= 25\n";
  expect_value(worst(disc), 25);
  expect_value(worst("- [ u ^ 2 ] - [ v ^ 2 ] >= -25"), 25);
  expect_value(worst(disc, "v <= 3"), 24);
  expect_value(worst(disc + "v - u <= -1"), 24);
  expect_value(worst(disc + "- 16 u + [ u ^ 2 + v ^ 2 ] <= -39"), 24);
  expect_value(worst("[ u ^ 2 - 2 u * v + v ^ 2 ] <= 4", "v <= 1"), 13);
  expect_value(worst("v + [ u ^ 2 ] <= 1", "v >= -5"), 4 + 9.0 / 16);
  expect_value(worst("- 2 u - 4 v + [ u ^ 2 + v ^ 2 ] <= -5"), 11);
}

// Stock is bought now and shared out later. Without trucks, the recourse is not complete.
struct Tank {
  Tank(tiny::Dice& dice, bool with_trucks)
      : has_trucks(with_trucks), price(dice.roll(2, 5)), trucks{1.0 * dice.roll(6, 9), 1.0 * dice.roll(10, 14)} {}

  Expression add_response(Model& model, const Variable& tank, const std::array<Expression, 2>& u,
                          const std::string& tag, bool is_now) const {
    const auto add = [&](const std::string& name, Domain domain) {
      return is_now ? model.first_stage(name + tag, 2, domain) : model.recourse(name + tag, 2, domain);
    };
    const std::vector<Variable> pump = add("pump", {});
    const std::vector<Variable> truck = add("truck", {.upper = has_trucks ? infinity : 0});
    model.require(pump[0] + pump[1] <= tank);
    for (const int k : {0, 1}) model.require(pump[k] + truck[k] >= 4 + u.at(k));
    return pump[0] + 2 * pump[1] + trucks[0] * truck[0] + trucks[1] * truck[1];
  }

  [[nodiscard]] double against(const Ellipse& set, int corners) const {
    Model model;
    const Variable tank = model.first_stage("tank");
    const Variable worst = model.first_stage("worst");
    for (int k = 0; k < corners; ++k) {
      const auto [first, second] = set.rim(2 * std::numbers::pi * k / corners);
      model.require(worst >= add_response(model, tank, {first, second}, std::to_string(k), true));
    }
    model.minimize(price * tank + worst);
    return objective(model.solve({.gap = 0}));
  }

  bool has_trucks;
  double price;
  std::array<double, 2> trucks;
};

TEST(Ellipsoid, ARecourseLiesBetweenTwoFinePolygons) {
  for (std::uint32_t seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    tiny::Dice dice(seed);
    const Ellipse set(dice);
    const Tank data(dice, seed % 3 != 0);
    constexpr int corners = 360;
    Ellipse larger = set;
    for (double* size : {&larger.wide, &larger.skew, &larger.high}) *size /= std::cos(std::numbers::pi / corners);
    Model model;
    const Variable tank = model.first_stage("tank");
    const std::vector<Variable> u = set.add_to(model, seed % 2 == 1);
    model.minimize(data.price * tank + data.add_response(model, tank, {u[0], u[1]}, "", false));
    const Result result = model.solve();
    const double least = data.against(set, corners);
    expect_between(result, least, data.against(larger, corners));
    EXPECT_FALSE(result.recourse.empty());
    expect_between(model.evaluate(result.first_stage), least, objective(result));
  }
}

TEST(Ellipsoid, AnIntegerRecourseFacesTheTrueSet) {
  // The demand reaches 7.07, so it takes 8 loads.
  expect_value(
      ellipsoid_model(
          "\\ @uncertain u v\n\\ @recourse y\nmin 3 x + 2 y\nst\n[ u ^ 2 + v ^ 2 ] <= 25\nneed: x + y - u - v >= 0\n"
          "bounds\ny <= 6\ngenerals\nx y")
          .solve(),
      18);
}

TEST(Ellipsoid, PricesInABallGetTheirSaddlePoint) {
  const std::string model =
      "\\ @uncertain p q d\n\\ @recourse a b\nmin 10 a + 10 b + [ 2 p * a + 2 q * b ] / 2\nst\n[ p ^ 2 + q ^ 2 ] <= "
      "8\n";
  const Result alone = ellipsoid_model(model + "a + b >= 4\nbounds\nd <= 1").solve();
  expect_value(alone, 48);
  EXPECT_NEAR(alone.worst_case.at("p"), 2, 1e-3);
  expect_value(ellipsoid_model(model + "a + b - d >= 4\nbounds\nd <= 1").solve(), 60);
}

TEST(Ellipsoid, ItsCentreAndRadiusMayFollowBinaries) {
  for (std::uint32_t seed = 0; seed < 9; ++seed) {
    SCOPED_TRACE(seed);
    tiny::Dice dice(seed);
    const std::array prices{dice.roll(1, 12), dice.roll(1, 12)};
    const int shift = dice.roll(-3, 3);
    const bool has_linear_radius = seed % 2 == 0;
    Model model;
    const std::vector<Variable> x = model.first_stage("x", 2, binary);
    const std::vector<Variable> u = model.uncertain("u", 2, {.upper = 100});
    const Expression away = u[0] - 10 - shift * x[0];
    const Expression radius = 5 - x[0] - 3 * x[1];
    model.uncertainty(away * away + (u[1] - 8) * (u[1] - 8) <=
                      (has_linear_radius ? radius * radius : 25 - 9 * x[0] - 21 * x[1]));
    Expression cost = prices[0] * x[0] + prices[1] * x[1] - x[1] * u[1];
    if (seed % 3 == 0) {
      const Variable y = model.recourse("y");
      model.require(y >= 3 * u[0] + 4 * u[1]);
      cost += y;
    } else {
      cost += 3 * u[0] + 4 * u[1];
    }
    model.minimize(cost);
    double best = infinity;
    for (const int a : {0, 1}) {
      for (const int b : {0, 1}) {
        const double square = has_linear_radius ? std::pow(5 - a - 3 * b, 2) : 25 - 9 * a - 21 * b;
        if (square < 0) continue;
        best = std::min(best, prices[0] * a + prices[1] * b + 3 * (10 + shift * a) + (4 - b) * 8 +
                                  std::sqrt(square) * std::hypot(3, 4 - b));
      }
    }
    const Result result = model.solve();
    expect_value(result, best);
    EXPECT_EQ(result.first_stage.size(), 2);
    expect_value(model.evaluate(result.first_stage), best);
  }
}

TEST(Ellipsoid, InManyDimensionsAnAffinePolicyGivesTheGuarantee) {
  constexpr int towns = 25;
  Model model;
  const std::vector<Variable> u = model.uncertain("u", towns, any_value);
  const std::vector<Variable> y = model.recourse("y", towns);
  Expression squares;
  Expression cost;
  for (int k = 0; k < towns; ++k) {
    squares += u[k] * u[k];
    cost += y[k];
    model.require(y[k] == 10 + u[k]);
  }
  model.uncertainty(squares <= 4);
  model.minimize(cost);
  const Result result = model.solve({.gap = 1e-3});
  expect_value(result, 260);
  EXPECT_NEAR(objective(result), 260, 1e-5);
}

TEST(Ellipsoid, ModelsWithNoOptimumSaySo) {
  const std::string head = "\\ @uncertain u v\n\\ @robust r\n";
  const std::string disc = "\nst\n[ u ^ 2 + v ^ 2 ] <= 2\n";
  EXPECT_EQ(ellipsoid_model(head + "min x" + disc + "r: x - u - v >= 0\nbounds\nx <= 1.99").solve().status,
            Status::infeasible);
  EXPECT_EQ(ellipsoid_model(head + "max 3 x - z" + disc + "r: z - [ u * x + v * x ] >= 0").solve().status,
            Status::unbounded);
  expect_value(ellipsoid_model(head + "max 1.9 x - z" + disc + "r: z - [ u * x + v * x ] >= 0").solve(), 0);
  const Result result =
      ellipsoid_model(head + "\\ @recourse y\nmin x" + disc + "r: y - u - v >= 0\ny - x <= 0\nbounds\nx <= 1.99")
          .solve();
  EXPECT_EQ(result.status, Status::infeasible);
  ASSERT_EQ(result.defeats.size(), 1);
  const Values& scenario = result.defeats.front().scenario;
  EXPECT_EQ(scenario.size(), 2);
  EXPECT_LE(std::hypot(scenario.at("u"), scenario.at("v")), std::numbers::sqrt2 + 1e-7);
}

TEST(Ellipsoid, BadSetsAreRefusedByName) {
  const auto refused = [](const std::string& rows) {
    return refusal([&] {
      return ellipsoid_model("\\ @uncertain u v\n\\ @set s*\n\\ @robust r\nmin x + z\nst\nr: x - u - v >= 0\n" + rows)
          .solve();
    });
  };
  const std::string disc = "s: [ u ^ 2 + v ^ 2 ] <= 1\n";
  EXPECT_THAT(refused("s: [ u ^ 2 - v ^ 2 ] <= 1"),
              AllOf(HasSubstr("model.lp:7: row s"), HasSubstr("v * v"), HasSubstr("convex")));
  EXPECT_THAT(refused("s: [ u ^ 2 + 3 u * v + v ^ 2 ] <= 1"), AllOf(HasSubstr("u * v"), HasSubstr("semidefinite")));
  EXPECT_THAT(refused("s: [ u ^ 2 + v ^ 2 ] >= 1"), HasSubstr("convex"));
  EXPECT_THAT(refused("s: [ u ^ 2 + v ^ 2 ] = 1"), HasSubstr("two sides"));
  EXPECT_THAT(refused(disc + "generals\nu"), HasSubstr("must be continuous"));
  EXPECT_THAT(refused("s: [ u ^ 2 + v ^ 2 ] <= -1"), HasSubstr("the set is empty"));
  EXPECT_THAT(refused(disc + "bounds\nu >= 2"), AllOf(HasSubstr("the set is empty"), HasSubstr("bounds of u")));
  EXPECT_THAT(refused(disc + "s2: u + v >= 1.5"), AllOf(HasSubstr("s, s2"), HasSubstr("the set is empty")));
  EXPECT_THAT(refused("s: [ u ^ 2 - 2 u * v + v ^ 2 ] <= 1"), HasSubstr("unbounded"));
  EXPECT_THAT(refused(disc + "s2: u + v + z <= 1\nbin\nz"), HasSubstr("row s2 does not move with it"));
  EXPECT_THAT(refused("s: z + [ u ^ 2 + v ^ 2 ] <= 4\nbounds\nz <= 1"), HasSubstr("its radius"));
  EXPECT_THAT(refused("s: z + [ u ^ 2 + v ^ 2 ] <= 4\nbounds\nu <= 1\nbin\nz"), HasSubstr("a bound of u"));
  EXPECT_THAT(refusal([] { return portfolio(2).counterpart(); }), HasSubstr("no LP or MIP"));
  EXPECT_THAT(refusal([] { return portfolio(2).solve({.method = Method::textbook}); }), HasSubstr("exact method"));
}

TEST(Ellipsoid, ATableIsHeldAgainstTheTrueSet) {
  for (const bool by_equations : {false, true}) {
    tiny::Dice dice(1);
    const Ellipse set(dice);
    Model model;
    const std::vector<Variable> u = set.add_to(model, by_equations);
    model.minimize(model.first_stage("x") + u[0] + u[1]);
    const auto [first, second] = set.rim(1);
    const ScenarioTable table{.names = {"u[0]", "u[1]"},
                              .rows = {{set.centre[0], set.centre[1]}, {first, second}, {first, second + 0.001}}};
    const Result result = model.evaluate_scenarios({{"x", 0}}, table);
    expect_value(result, set.most(1, 1));
    EXPECT_EQ(result.scenarios[0].in_set, true);
    EXPECT_EQ(result.scenarios[1].in_set, true);
    EXPECT_EQ(result.scenarios[2].in_set, false);
  }
}

}  // namespace
}  // namespace seawall
