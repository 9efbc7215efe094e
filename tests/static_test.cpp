// Static models, uncertain prices and the other models that need no scenario copies.
#include "methods/static_model.hpp"
#include "paths.hpp"
#include "property/dice.hpp"
#include "started.hpp"

namespace seawall {
namespace {

using testing::Not;

std::string sum_of(int count, const std::function<std::string(const std::string&, int)>& term) {
  std::string text;
  for (int k = 0; k < count; ++k) text += " + " + term(std::to_string(k), k);
  return text;
}

// Item k is worth 10 + k and weighs 4, or 6 if it swells.
Model swelling(int items, const std::string& budget, const std::string& integers) {
  std::string text = "\\ @uncertain s*\n\\ @robust room\nmax";
  text += sum_of(items, [](const std::string& name, int k) { return std::to_string(10 + k) + " t" + name; });
  text += "\nst\nroom:" +
          sum_of(items, [](const std::string& k, int) { return "4 t" + k + " + [ 2 t" + k + " * s" + k + " ]"; });
  text += " <= 20\nbudget: " + budget + "\nbounds\n";
  for (int k = 0; k < items; ++k) text += "t" + std::to_string(k) + " <= 1\ns" + std::to_string(k) + " <= 1\n";
  return from_text(text + (integers.empty() ? "" : "gen\n" + integers) + "\nend");
}

const char* const takes = "t0 t1 t2 t3 t4 ";
const char* const swells = "s0 s1 s2 s3 s4 ";

void expect_method(const Model& model, const std::string& algorithm, double optimum) {
  const Result result = model.solve();
  expect_optimum(result, optimum);
  EXPECT_EQ(result.algorithm, algorithm);
  EXPECT_THAT(model.check(), HasSubstr(algorithm));
  expect_optimum(model.evaluate(result.first_stage), optimum);
  EXPECT_THAT(model.respond(result.first_stage, result.worst_case).notes, IsEmpty());
}

TEST(Static, APolytopeIsDualised) {
  const Model model = swelling(5, "s0 + s1 + s2 + s3 + s4 <= 2.5", takes);
  expect_method(model, "robust counterpart", 39);
  const Result result = model.solve();
  EXPECT_EQ(result.iterations.size(), 1);
  EXPECT_EQ(result.worst_case.at("s2") + result.worst_case.at("s3") + result.worst_case.at("s4"), 2.5);
}

TEST(Static, AnIntegerSetIsDualisedOnlyWhereItsRelaxationIsExact) {
  const std::string integers = std::string(takes) + swells;
  expect_method(swelling(5, "s0 + s1 + s2 + s3 + s4 <= 2.5", integers), "robust counterpart", 50);
  const Model lumpy = swelling(5, "2 s0 + 3 s1 + 3 s2 + 3 s3 + 4 s4 <= 8.5", integers);
  expect_method(lumpy, "cutting planes", 50);
  EXPECT_THAT(refusal([&] { return lumpy.counterpart(); }), HasSubstr("room has no exact counterpart"));
}

TEST(Static, TheRelaxedSetGivesADecisionBeforeTheCutsDo) {
  const Model lumpy = swelling(5, "2 s0 + 3 s1 + 3 s2 + 3 s3 + 4 s4 <= 8.5", std::string(takes) + swells);
  EXPECT_EQ(lumpy.solve().statistics.at("relaxed_set.guarantees"), 1);
  expect_optimum(lumpy.solve({.without = {"relaxed_set"}}), 50);
}

TEST(Static, ASetMayFollowIntegerDecisions) {
  const std::string text =
      "\\ @uncertain u v\n\\ @set trim both\nmin 3 guard + 4 stock\nst\ntrim: u + 3 guard <= 4\nboth: u + v <= 5\n"
      "cover: stock - u - v >= 0\n\\ @robust cover\nbounds\nv <= 2\nbin\nguard\nend";
  expect_method(from_text(text), "robust counterpart", 15);
  expect_optimum(from_text(text).counterpart().solve(), 15);
}

TEST(Static, TheCounterpartIsAPlainModelWithTheSameNames) {
  const Model written = from_text(to_lp(swelling(5, "s0 + s1 + s2 + s3 + s4 <= 2.5", takes).counterpart()));
  const Result result = written.solve();
  expect_optimum(result, 39);
  EXPECT_EQ(result.algorithm, "plain MIP");
  EXPECT_EQ(result.first_stage.at("t4"), 1);
  EXPECT_THAT(refusal([] { return read(example("depots.lp")).counterpart(); }), HasSubstr("depends on the scenario"));
}

TEST(Static, InfeasibilityNamesTheRow) {
  const Model model = from_text(
      "\\ @uncertain u\n\\ @robust cover mild\nmin x\nst\nmild: x - u >= 0\ncover: x - 20 u >= 0\nbounds\nx <= 10\nu "
      "<= 1\nend");
  const Result result = model.solve();
  EXPECT_EQ(result.status, Status::infeasible);
  EXPECT_THAT(result.notes, ElementsAre(AllOf(HasSubstr("row cover cannot"), Not(HasSubstr("recourse")))));
  EXPECT_EQ(result.defeats.at(0).scenario.at("u"), 1);
  EXPECT_THAT(model.evaluate({{"x", 10}}).notes, ElementsAre(HasSubstr("row cover is broken by 10")));
}

TEST(Static, ALargeMipHasADecisionAfterItsFirstIteration) {
  constexpr int items = 300;
  const auto name = [](const char* stem) { return [stem](const std::string& k, int) { return stem + k; }; };
  std::string integers = sum_of(items, name("t"));
  std::erase(integers, '+');
  const Result result =
      swelling(items, sum_of(items, name("s")) + " <= 2\ns0 + s1 <= 1.5", integers).solve({.iteration_limit = 1});
  EXPECT_GE(objective(result), 3 * 300);
  EXPECT_LE(objective(result), 309 + 308 + 307 + 306);
  EXPECT_GE(bound(result), 309 + 308 + 307 + 306);
}

// Each of many items may be trimmed, at a price, so that it swells by less.
Model trimmed_items(int count, std::uint32_t seed) {
  tiny::Dice dice(seed);
  Model model;
  const auto take = model.first_stage("take", count, binary);
  const auto trim = model.first_stage("trim", count, binary);
  const auto swell = model.uncertain("swell", count, {.upper = 1});
  Expression gain;
  Expression load;
  Expression swelling;
  for (int k = 0; k < count; ++k) {
    gain += dice.roll(1, 100) * take[k] - dice.roll(1, 9) * trim[k];
    load += dice.roll(1, 100) * take[k] + dice.roll(1, 40) * take[k] * swell[k];
    swelling += swell[k];
    if (k % 2 == 0) model.uncertainty(swell[k] + 0.5 * trim[k] <= 1);
  }
  model.uncertainty(swelling <= 2.5);
  model.require(load <= 300);
  model.maximize(gain);
  return model;
}

TEST(Static, BranchingOnABudgetsMultiplierKeepsTheOptimum) {
  const Model model = trimmed_items(200, 1);
  expect_optimum(model.solve(), objective(model.counterpart().solve({.gap = 1e-6})));
}

TEST(Static, BranchingOnAMultiplierGoesOnFromPartsOnlyIfTheyCoverItsRange) {
  const Model model = trimmed_items(200, 1);
  const auto solve_from = [&](const std::vector<Part>& parts) {
    auto started = std::make_unique<Started>(model);
    started->board.keep({.parts = parts});
    StaticModel(started->form, started->context).solve();
    return started;
  };
  const auto first = solve_from({});
  const double optimum = objective(first->context.finish(Status::stalled));
  std::vector<Part> parts = read_state(state_text(first->board.checkpoint()), first->context.model).master_state.parts;
  ASSERT_GT(parts.size(), 1U);
  for (Part& part : parts) part.bound = first->in_form(part.bound);
  const auto resumed = solve_from(parts);
  expect_optimum(resumed->context.finish(Status::stalled), optimum);
  EXPECT_LT(resumed->context.solver.effort(), first->context.solver.effort());

  // The part with the least bound holds the optimum.
  parts.erase(parts.begin());
  expect_optimum(solve_from(parts)->context.finish(Status::stalled), optimum);
}

TEST(Static, ManyRowsWithFewScenariosGetCutsIfTheDecisionIsInteger) {
  Model model;
  const auto take = model.first_stage("take", 6, binary);
  Expression gain;
  for (int row = 0; row < 8; ++row) {
    const auto swell = model.uncertain("swell" + std::to_string(row), 6, {.upper = 1});
    Expression load;
    Expression swelling;
    for (int k = 0; k < 6; ++k) {
      load += (2 + (row + k * k) % 5) * take[k] + (1 + row * k % 3) * take[k] * swell[k];
      swelling += swell[k];
      gain += (1 + k) * take[k];
    }
    model.uncertainty(swelling <= 1.5);
    model.require(load <= 18);
  }
  model.maximize(gain);
  expect_method(model, "cutting planes", objective(model.counterpart().solve()));
}

TEST(Static, CuttingPlanesResumeFromACheckpoint) {
  const Model model = swelling(5, "2 s0 + 3 s1 + 3 s2 + 3 s3 + 4 s4 <= 8.5", swells);
  const Options options{.iteration_limit = 1, .checkpoint = Scratch().path("saved")};
  Result result = model.solve(options);
  EXPECT_EQ(result.status, Status::iteration_limit);
  EXPECT_TRUE(result.objective);
  for (int run = 0; run < 20 && result.status != Status::optimal; ++run) result = model.solve(options);
  expect_optimum(result, objective(solve_on(model, {}, {.only_ccg = true})));
}

TEST(RobustRows, BesideARecourseTheyNeedNoScenarios) {
  std::string text = "\\ @uncertain s* d\n\\ @recourse buy\n\\ @robust room\nmin 5 buy";
  text += sum_of(30, [](const std::string& k, int) { return "t" + k; }) + "\nst\nneed: buy - d";
  text += sum_of(30, [](const std::string& k, int) { return "t" + k; }) + " >= 0\nroom:";
  text += sum_of(30, [](const std::string& k, int) { return "t" + k + " + [ t" + k + " * s" + k + " ]"; }) + " <= 11\n";
  text += sum_of(30, [](const std::string& k, int) { return "s" + k; }) + " <= 3\nbounds\nd <= 12\n";
  for (int k = 0; k < 30; ++k) text += "s" + std::to_string(k) + " <= 1\n";
  const Result result = from_text(text + "end").solve();
  expect_optimum(result, 10 + 5 * 2);
  EXPECT_LE(result.iterations.size(), 2);
}

const char* const two_markets = "\\ @uncertain p q d\n\\ @recourse a b\nmin a + b + [ 8 p * a + 4 q * b ] / 2\nst\n";

TEST(Prices, TheWorstCaseIsASaddlePoint) {
  const Model model = from_text(two_markets + std::string("p + q <= 1\na + b >= 3\nbounds\nd = 0\nend"));
  expect_method(model, "robust counterpart", 7);
  EXPECT_NEAR(model.solve().worst_case.at("p"), 1.0 / 3, 1e-7);
}

TEST(Prices, TheyMayStandBesideDemandThatTheSetKeepsApart) {
  const std::string rows = "a + b - d >= 0\nbounds\nd <= 3\n";
  const Model apart = from_text(two_markets + ("p + q <= 1\n" + rows + "end"));
  expect_method(apart, "C&CG, with the prices dualised", 7);
  EXPECT_NEAR(apart.solve().worst_case.at("p"), 1.0 / 3, 1e-7);
  EXPECT_EQ(apart.solve().recourse.size(), 2);

  const std::string tied = two_markets + ("2 p + 2 q + d <= 4\n" + rows);
  expect_method(from_text(tied + "gen\nd\nend"), "C&CG, with the prices dualised", 5);
  // With a demand of 2.75, both prices are 11/6.
  const Result shared = from_text(tied + "end").solve({.gap = 1e-3});
  EXPECT_EQ(shared.status, Status::optimal);
  EXPECT_LE(bound(shared), 121.0 / 24 + 1e-9);
  EXPECT_GE(objective(shared), 121.0 / 24);
  EXPECT_THAT(refusal([&] { return from_text(two_markets + ("2 p + 2 q + d = 4\n" + rows + "end")).solve(); }),
              HasSubstr("d is in a recourse row"));
  EXPECT_THAT(refusal([&] { return from_text(tied + "gen\nd z\nend", {.recourse = {"z"}}).check(); }),
              HasSubstr("cannot be swapped"));
}

// Either site may be used once its cost is known, but only if it has been kept.
Model two_sites(const std::string& price) {
  return from_text(
      "\\ @uncertain p q\n\\ @recourse a b\nmin " + price + " x + " + price +
      " z + a + b + [ 16 p * a + 16 q * b ] / 2\nst\np + q <= 1\na + b = 1\na - x <= 0\nb - z <= 0\nbin\nx z a b\nend");
}

TEST(BranchAndPrice, KeepsTwoOptionsOnlyWhereThatPays) {
  expect_method(two_sites("3"), "branch and price", 11);
  expect_method(two_sites("5"), "branch and price", 14);
}

// These files must stay as they are: they stand for those that users have stored.
TEST(Checkpoint, ThoseOfATreeAndOfDualisedPricesStillOpen) {
  const Scratch scratch;
  for (const auto& [file, saved] : {std::pair("options.lp", "nodes"), std::pair("prices.lp", "prices")}) {
    const std::string path = scratch.write("saved", read_bytes(data(std::string("stored/checkpoint-1-") + saved)));
    const Model model = read(data(std::string("stored/") + file));
    const Result resumed = model.solve({.checkpoint = path});
    expect_optimum(resumed, objective(model.solve()));
    EXPECT_THAT(resumed.notes, Contains(HasSubstr("after iteration 1")));
  }
}

TEST(FreeFactors, AnOutageMayMultiplyAnAngleWithNoBounds) {
  const Model model = from_text(
      "\\ @uncertain down*\n\\ @recourse f g angle shed\nmin 2 build + shed\nst\ndown1 + down2 <= 1\n"
      "f - 4 angle + [ 4 down1 * angle ] = 0\ng - 8 angle + [ 8 down2 * angle ] = 0\nf + g + shed = 90\n"
      "f - 10 build <= 30\nbounds\nbuild <= 4\ng <= 60\nangle free\nbin\ndown1 down2\nend");
  expect_method(model, "C&CG", 36);
}

TEST(Initial, AKnownDecisionIsProvenBeforeTheFirstIteration) {
  for (const Model& model : {read(example("depots.lp")), read(example("induced-demand.lp")), two_sites("3"),
                             swelling(5, "s0 + s1 + s2 + s3 + s4 <= 2.5", takes)}) {
    const Result best = model.solve();
    EXPECT_NEAR(objective(model.solve({.iteration_limit = 0, .initial = best.first_stage})), objective(best), 0.1);
    expect_optimum(model.solve({.initial = best.first_stage}), objective(best));
  }
}

TEST(Initial, OneThatIsNotAdmissibleCostsOnlyANote) {
  for (const Values& initial : {Values{{"x", 0}, {"z", 0}}, Values{{"x", 2}, {"z", 0}}}) {
    const Result result = two_sites("3").solve({.initial = initial});
    expect_optimum(result, 11);
    EXPECT_THAT(result.notes, ElementsAre(HasSubstr("the initial decision")));
  }
  EXPECT_THAT(refusal([] { return two_sites("3").solve({.initial = {{"x", 1}}}); }), HasSubstr("no value for z"));
}

TEST(SolverOptions, OnlyThoseThatSteerTheSearchAreTaken) {
  const Model model = read(example("induced-demand.lp"));
  expect_optimum(model.solve({.solver_options = {{"random_seed", "7"}, {"mip_allow_restart", "true"}}}), 845);
  const auto fault = [&](const char* name, const char* value) {
    return refusal([&] { return model.solve({.solver_options = {{name, value}}}); });
  };
  EXPECT_THAT(fault("mip_feasibility_tolerance", "0.1"), HasSubstr("could break a bound"));
  EXPECT_THAT(fault("mip_max_nodes", "1"), HasSubstr("could break a bound"));
  EXPECT_THAT(fault("randomseed", "1"), HasSubstr("no option randomseed"));
  EXPECT_THAT(fault("random_seed", "many"), HasSubstr("does not take the value"));
}

}  // namespace
}  // namespace seawall
