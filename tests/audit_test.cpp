// The audit, and what a solve does about a result that fails it.
#include "tasks/audit.hpp"

#include "mip/solver.hpp"
#include "support.hpp"
#include "tasks/retries.hpp"

namespace seawall {
namespace {

Model gated() {
  return from_text(
      "\\ @uncertain u v\n\\ @recourse y\nmin\ntotal: 5 open + 2 y\nst\nfew: open <= 1\nbudget: u + v <= 1.5\n"
      "gate: y + 1e9 shut <= 1e9\nneed: y - 8 u >= 0\nwhen: open = 1 -> y <= 9\nbounds\nu <= 1\nv <= 1\n"
      "binary\nopen shut\nend");
}

Result shown(double shut, double u, double v, double y, double guarantee = 100) {
  return {.objective = guarantee,
          .first_stage = {{"open", 1}, {"shut", shut}},
          .worst_case = {{"u", u}, {"v", v}},
          .recourse = {{"y", y}}};
}

std::string fault_of(const Result& result, Stage first_found = Stage::first_stage) {
  return audit(ModelData::of(gated()), result, first_found).fault.value_or(Audit::Fault{.words = "none"}).words;
}

TEST(Audit, NamesWhatIsMissed) {
  EXPECT_EQ(fault_of(shown(0, 1, 0.5, 8, 21)), "none");
  EXPECT_EQ(fault_of(shown(0, 1, 0.5, 8 - 7e-6)), "none");
  EXPECT_EQ(fault_of(shown(0, 1, 0.5, 7.5)), "row need is missed by 0.5");
  EXPECT_EQ(fault_of(shown(0, 1, 0.75, 8)), "row budget is missed by 0.25");
  EXPECT_EQ(fault_of(shown(0, 1, 0.5, 10)), "row when is missed by 1");
  EXPECT_EQ(fault_of(shown(1, 0, 0, 0.125)), "row gate is missed by 0.125");
  EXPECT_EQ(fault_of(shown(0.25, 1, 0, 8)), "shut is 0.25 outside its domain");
  EXPECT_THAT(fault_of(shown(0, 1, 0.5, 8, 20)), HasSubstr("the objective is 1 worse than the guarantee"));
  EXPECT_EQ(fault_of(shown(0, 1, 0.75, 8), Stage::recourse), "none");
}

TEST(Audit, ReportsTheLargestMissOfAllValuesShown) {
  const Model model = gated();
  Result result = shown(0, 1, 0.75, 7.5);
  EXPECT_EQ(audit(ModelData::of(model), result).violation, 0.5);
  const Result other = shown(0, 1, 0, 6);
  result.candidate = {.first_stage = other.first_stage, .worst_case = other.worst_case, .recourse = other.recourse};
  EXPECT_EQ(audit(ModelData::of(model), result).violation, 2);
  EXPECT_EQ(audit(ModelData::of(model), {}).violation, std::nullopt);
  EXPECT_EQ(model.solve().violation, 0);
  EXPECT_EQ(model.respond({{"open", 0}, {"shut", 0}}, {{"u", 1}, {"v", 1}}).violation, 0.5);
}

// Stands in for a method whose response is too small until it is given enough care.
Result careless_until(int level, Status status) {
  const Model model = from_text("min y\nst\nneed: y >= 8\nend");
  Context context(ModelData::of(model), {});
  Board& board = context.board;
  return with_audit(context, Stage::first_stage, [&] {
    const double value = board.care().level < level ? 7 : 8;
    board.use_units(standard_form(ModelData::of(model)));
    board.raise_bound(value);
    board.offer_decision({value}, value);
    return status;
  });
}

TEST(Audit, AResultThatFailsIsNeverOptimal) {
  const Result mended = careless_until(2, Status::optimal);
  expect_optimum(mended, 8);
  EXPECT_THAT(mended.notes, Contains("solved again with more care, since row need is missed by 1"));
  EXPECT_THAT(refusal([] { return careless_until(3, Status::optimal); }), HasSubstr("model.lp:3: row need is missed"));

  const Result stopped = careless_until(1, Status::time_limit);
  EXPECT_EQ(stopped.status, Status::time_limit);
  EXPECT_EQ(stopped.objective, std::nullopt);
  EXPECT_EQ(stopped.candidate.value_or(Candidate{}).value, 7);
}

TEST(Audit, AScenarioWithdrawsTheGuaranteeThatItContradicts) {
  const Model model = gated();
  const ModelData& data = ModelData::of(model);
  Context context(data, {});
  Board& board = context.board;
  const Result result = with_audit(context, Stage::first_stage, [&] {
    board.use_units(standard_form(data));
    const Point mild = board.units().point_of({});
    const Values values{{"u", 1}, {"y", 8}};
    const Point worst = board.units().point_of({&values});
    board.offer_decision(board.care().level == 0 ? mild : worst, board.care().level == 0 ? 0 : 16);
    board.hold_guarantee_against(worst, 16);
    return Status::stalled;
  });
  EXPECT_EQ(result.objective, 16);
}

// Its first answer is feasible but not the best, and it says that none is better.
class Hasty final : public Backend {
 public:
  Solution solve(const Program& program, const Request& request, const Settings& settings) override {
    if (program.is_lp() || ++mips > 1) return honest_->solve(program, request, settings);
    return {.outcome = Outcome::solved, .objective = 0, .bound = 0, .values = {0}};
  }

  int mips = 0;

 private:
  std::shared_ptr<Backend> honest_ = make_highs();
};

TEST(Opinions, TwoThatDisagreeCallForAThird) {
  Program program;
  program.maximize(program.add_variable(binary));
  const auto backend = std::make_shared<Hasty>();
  EXPECT_EQ(Solver(backend).solve(program, {.decisive = true}).bound, -1);
  EXPECT_EQ(backend->mips, 3);
}

// It solves only the relaxation, as a MIP solver does where the integers then look whole.
class Lenient final : public Backend {
 public:
  Solution solve(const Program& program, const Request& request, const Settings& settings) override {
    Program relaxed = program;
    relaxed.relax();
    return honest_->solve(relaxed, request, settings);
  }

 private:
  std::shared_ptr<Backend> honest_ = make_highs();
};

TEST(Opinions, AnIntegerThatOnlyLooksWholeIsBranchedOn) {
  Program program;
  Linear cost;
  Linear supply;
  for (const double price : {7, 5, 6}) {
    const Linear open = program.add_variable(binary);
    const Linear flow = program.add_variable(Domain{});
    program.require(flow <= 1e5 * open);
    cost += price * open + flow;
    supply += flow;
  }
  program.require(supply >= 2);
  program.minimize(cost);
  const Solution best = Solver(std::make_shared<Lenient>()).solve(program);
  EXPECT_NEAR(best.objective, 7, 1e-9);
  EXPECT_NEAR(best.bound, 7, 1e-9);
}

}  // namespace
}  // namespace seawall
