// Work that grows faster than the model must hear a stop, and what need not grow faster does not.
#include "form/balls.hpp"
#include "form/ellipsoid.hpp"
#include "form/presolve.hpp"
#include "mip/ldl.hpp"
#include "mip/polling.hpp"
#include "mip/team.hpp"
#include "property/dice.hpp"
#include "support.hpp"

namespace seawall {
namespace {

Solver solver_without_time() {
  return Solver(make_highs(), 2, [] { return 0.0; });
}

TEST(LongWork, AKeptLpStopsInsideASolveAndCanGoOn) {
  constexpr int size = 400;
  tiny::Dice dice(1);
  Program lp;
  Linear cost;
  for (int k = 0; k < size; ++k) cost.add(lp.add_variable(Domain{}), dice.roll(1, 9));
  for (int k = 0; k < size; ++k) lp.require(dice.roll(5, 9) * Linear::of(k) + Linear::of((k + 1) % size) >= 1);
  lp.minimize(cost);
  const std::shared_ptr<Backend> keeper = make_highs()->keeper();
  EXPECT_EQ(keeper->solve(lp, {}, {.keep_going = [] { return false; }}).outcome, Outcome::stopped);
  EXPECT_NEAR(keeper->solve(lp, {}, {.keep_going = [] { return true; }}).objective, Solver().solve(lp).objective, 1e-6);
}

TEST(Threads, ATeamStopsWhenItsFirstMemberHearsAStop) {
  Solver solver = solver_without_time();
  Team team(solver);
  for (const bool asks_itself : {false, true}) {
    const auto job = [&](std::size_t member) {
      while (member > 0 || asks_itself) team[member].stop_if_due();
    };
    EXPECT_THROW(team.run(job), Stopped);
  }
  EXPECT_NO_THROW(Team(solver, 1).run([](std::size_t) {}));
}

TEST(LongWork, AFactorisationOfTheBarrierStops) {
  constexpr int size = 250;
  std::vector<Ldl::Entry> entries;
  for (int row = 0; row < size; ++row) {
    for (int column = 0; column <= row; ++column)
      entries.push_back({.row = row, .column = column, .value = row == column ? 2.0 : 1.0});
  }
  double seconds = infinity;
  const Solver solver(make_highs(), 1, [&] { return seconds; });
  Ldl system(entries, std::vector<double>(size, 1), solver);
  system.factor(entries);
  EXPECT_NEAR(system.solve(Point(size, size + 1)).back(), 1, 1e-9);
  seconds = 0;
  EXPECT_THROW(system.factor(entries), Stopped);
}

TEST(LongWork, ADenseEllipsoidStopsOnlyWhileASolverIsPolled) {
  Model model;
  const std::vector<Variable> u = model.uncertain("u", 60, free_domain);
  Expression squares = sum(u) * sum(u);
  for (const Variable& one : u) squares += one * one;
  model.uncertainty(squares <= 1);
  const ModelData& data = ModelData::of(model);
  const Ellipsoid ellipsoid = Ellipsoid::of(standard_form(data).balls.at(0)).value();
  {
    const Solver solver = solver_without_time();
    const Polling polling(solver);
    EXPECT_THROW(QuadraticRow(data, data.rows.at(0)), Stopped);
    EXPECT_THROW(static_cast<void>(ellipsoid.extents()), Stopped);
  }
  for (const Interval extent : ellipsoid.extents()) EXPECT_NEAR(extent.upper, std::sqrt(60.0 / 61), 1e-9);
}

// With quadratic work, this would take minutes.
TEST(LongWork, PresolvePushesOneUOfALongRowIfTheRowComesFirst) {
  constexpr int count = 50'000;
  for (const int budget : {1, 2}) {
    Model model;
    const std::vector<Variable> u = model.uncertain("u", count, {.upper = 1});
    model.uncertainty(sum(u) <= budget);
    Expression cost = sum(u);
    cost += u.back();
    model.minimize(cost);
    Form form = standard_form(ModelData::of(model));
    Solver solver;
    presolve(form, solver);
    // With a budget of 1, the last u takes it all.
    EXPECT_EQ(form.u.size(), budget == 1 ? 0 : count);
    if (budget == 2) continue;
    EXPECT_EQ(form.cost.linear.constant, 2);
  }
}

TEST(LongWork, AnEquationOfIntegersIsSolvedOnlyForACoefficientThatDividesAll) {
  for (const auto& [coefficient, side, left] : {std::tuple(4, 6, 1U), std::tuple(4, 7, 2U), std::tuple(3, 6, 2U)}) {
    Model model;
    const std::vector<Variable> u = model.uncertain("u", 2, {.upper = 9, .integer = true});
    model.uncertainty(coefficient * u[0] + 2 * u[1] == side);
    Form form = standard_form(ModelData::of(model));
    eliminate_equations(form, Stage::uncertain);
    EXPECT_EQ(form.u.size(), left);
    EXPECT_EQ(form.u.front(), 0);
  }
}

// Each return depends on every factor.
Model portfolio_of_factors(int count, bool has_budget) {
  Model model;
  const std::vector<Variable> share = model.first_stage("share", count);
  const std::vector<Variable> factor = model.uncertain("factor", count, {.lower = -1, .upper = 1});
  Expression gain;
  for (int asset = 0; asset < count; ++asset) {
    for (int k = 0; k < count; ++k) gain += (1 + asset * k % 5) * factor[k] * share[asset];
  }
  if (has_budget) model.require(sum(share) == 1);
  model.maximize(gain);
  return model;
}

class MeasuringBackend final : public Backend {
 public:
  Solution solve(const Program& program, const Request& request, const Settings& settings) override {
    most_columns = std::max(most_columns, program.columns.size());
    return highs_->solve(program, request, settings);
  }

  std::size_t most_columns = 0;

 private:
  std::shared_ptr<Backend> highs_ = make_highs();
};

TEST(LongWork, CheckHasNoColumnForEachProduct) {
  constexpr int count = 40;
  const auto backend = std::make_shared<MeasuringBackend>();
  EXPECT_THAT(portfolio_of_factors(count, true).check({.backend = backend}),
              HasSubstr("holds for its linear relaxation"));
  EXPECT_THAT(portfolio_of_factors(count, false).check({.backend = backend}), HasSubstr("fails along share"));
  EXPECT_LE(backend->most_columns, 4 * count);
}

TEST(LongWork, CheckStops) {
  EXPECT_THAT(portfolio_of_factors(3, true).check({.time_limit = 0}), HasSubstr("the check is not complete"));
}

}  // namespace
}  // namespace seawall
