// The suite that every prover must pass, each alone, on random models. SEAWALL_SEEDS=FIRST:COUNT runs other seeds.
#include <gtest/gtest.h>

#include <cmath>
#include <map>
#include <set>

#include "io/lp_reader.hpp"
#include "paths.hpp"
#include "property/brute_force.hpp"
#include "property/dice.hpp"
#include "property/half_steps.hpp"
#include "property/periods.hpp"
#include "provers/trial.hpp"
#include "seawall/seawall.hpp"

namespace seawall {
namespace {

class EachProverAlone : public testing::Test {
 protected:
  static double slack_at(double cost) { return std::isfinite(cost) ? 1e-4 + 1e-6 * std::abs(cost) : 0; }

  static std::string text_of(const tiny::Model& model) { return tiny::lp_text(model, tiny::random_units(model, 0, 0)); }
  static Model model_of(const tiny::Model& model) { return declare_stages(read_lp(text_of(model), "random.lp"), {}); }

  /// `truth` is the worst case of the x in `point`.
  void check(const tiny::Model& model, const std::vector<double>& point, double truth, bool as_large) {
    Values decision;
    for (std::size_t k = 0; k < point.size(); ++k) decision.set(model.variables[k].name, point[k]);
    SCOPED_TRACE(testing::PrintToString(point) + "\n" + text_of(model));
    std::optional<ProverTrial> made;
    ASSERT_NO_THROW(made.emplace(model_of(model), decision));
    ProverTrial& trial = made.value();
    if (as_large) trial.solver.parameters = as_if_large();
    for (const ProverEntry& prover : all_provers()) {
      SCOPED_TRACE(prover.name);
      Proven proven;
      try {
        proven = trial.run(prover.name);
      } catch (const UnboundedRecourse&) {
        EXPECT_TRUE(tiny::may_gain_without_end(model));
      } catch (const std::exception& error) {
        ADD_FAILURE() << error.what();
      }
      if (!proven.applies) continue;
      EXPECT_GE(proven.guarantee, truth - slack_at(truth)) << "a false guarantee";
      EXPECT_LE(proven.found, truth + 10 * slack_at(truth)) << "a scenario outside the set";
      const bool settled = proven.found == infinity || proven.guarantee <= proven.found + ProverTrial::accuracy;
      EXPECT_TRUE(settled || may_fall_short.contains(prover.name)) << proven.found << " to " << proven.guarantee;
      guarantees[prover.name] += proven.guarantee < infinity ? 1 : 0;
      proofs[prover.name] += settled && truth < infinity ? 1 : 0;
    }
  }

  void expect_proofs_by(std::initializer_list<std::string_view> names) {
    for (const std::string_view name : names) {
      EXPECT_GT(proofs[name], 0) << name << " was never reached";
      RecordProperty(std::string(name), proofs[name]);
    }
  }

  const std::set<std::string_view> may_fall_short{"sparse_policy", "least_squares_policy", "dense_policy",
                                                  "binary_policy", "dual_mip"};
  /// Those that were tight, and all.
  std::map<std::string_view, int> proofs;
  std::map<std::string_view, int> guarantees;
};

TEST_F(EachProverAlone, TellsTheTruthOnTinyModels) {
  const auto [first, count] = tiny::seeds();
  for (std::uint32_t seed = 48 * first; seed < 48 * (first + count); ++seed) {
    tiny::Model model = tiny::random_model({.recourse = static_cast<tiny::Recourse>(seed % 2),
                                            .set = static_cast<tiny::Set>(seed / 2 % 3),
                                            .dependence = static_cast<tiny::Dependence>(seed / 6 % 4),
                                            .products = seed / 24 % 2 == 1},
                                           seed);
    // The first row is the first stage's own, and no business of a prover.
    model.rows.erase(model.rows.begin());
    tiny::Dice dice(seed);
    std::vector<double> point;
    for (const tiny::Variable& variable : model.variables)
      point.push_back(variable.kind == tiny::Kind::x ? dice.roll(0, 1) : 0);
    const double truth = tiny::worst_case(model, point, 1e-7);
    if (truth > -infinity) check(model, point, truth, seed / 48 % 2 == 1);
  }
  expect_proofs_by({"listing", "cover", "outer_approximation", "sparse_policy", "least_squares_policy", "dual_mip",
                    "dense_policy", "level"});
}

TEST_F(EachProverAlone, TellsTheTruthWhereAnIntegerStopsHalfWay) {
  const auto [first, count] = tiny::seeds();
  for (std::uint32_t seed = 6 * first; seed < 6 * (first + count); ++seed) {
    const tiny::Model model = tiny::random_half_steps(seed);
    std::vector<double> point(model.variables.size());
    point.front() = seed % 2;
    check(model, point, tiny::worst_case(model, point, 1e-7), seed / 6 % 2 == 1);
  }
  expect_proofs_by({"listing", "level"});
}

TEST_F(EachProverAlone, TellsTheTruthOnPeriodsAndBudgets) {
  const auto [first, count] = tiny::seeds();
  for (std::uint32_t seed = 12 * first; seed < 12 * (first + count); ++seed) {
    const tiny::Listable periods = tiny::random_periods(static_cast<tiny::Budgets>(seed % 6), seed / 6 % 2 == 1, seed);
    tiny::Dice dice(seed);
    std::vector<double> point{1.0 * dice.roll(4, 14), 1.0 * dice.roll(4, 14), 1.0 * dice.roll(0, 1)};
    point.resize(periods.model.variables.size());
    check(periods.model, point, tiny::worst_vertex(periods, point), seed / 12 % 2 == 1);
  }
  expect_proofs_by({"blocks", "listing", "branching", "sparse_policy", "dual_mip", "dense_policy", "level"});
  EXPECT_GT(guarantees["least_squares_policy"], 0);
}

// Alone, a prover that does not apply or falls short may leave a gap, but never a false bound.
TEST_F(EachProverAlone, LeadsTheLoopToTheOptimum) {
  const auto [first, count] = tiny::seeds();
  for (std::uint32_t seed = 10 * first; seed < 10 * (first + count); ++seed) {
    const tiny::Listable periods = tiny::random_periods(static_cast<tiny::Budgets>(seed % 5), seed / 5 % 2 == 1, seed);
    SCOPED_TRACE(text_of(periods.model));
    const double optimum = tiny::extensive_optimum(periods);
    Path alone{.provers = {std::string(all_provers()[seed / 10 % all_provers().size()].name)}, .is_large = true};
    for (const Path& path : {Path{.is_large = true}, alone}) {
      const Options options{.threads = seed % 2 == 1 ? 2 : 1};
      const Result result = solve_on(model_of(periods.model), options, path);
      const double sign = periods.model.maximize ? -1 : 1;
      const Status expected = optimum < infinity ? Status::optimal : Status::infeasible;
      EXPECT_TRUE(result.status == expected || (result.status == Status::stalled && !path.provers.empty()));
      EXPECT_LE(sign * result.bound.value_or(-sign * infinity), optimum + slack_at(optimum));
      EXPECT_GE(sign * result.objective.value_or(sign * infinity), optimum - slack_at(optimum));
    }
  }
}

}  // namespace
}  // namespace seawall
