// Uncertain prices, against the brute force. That needs whole responses, so the recourse is totally unimodular: then
// the model keeps its optimum when the solver gets them as continuous.
#include <gtest/gtest.h>

#include <cmath>
#include <filesystem>

#include "faulty_backend.hpp"
#include "io/lp_reader.hpp"
#include "property/brute_force.hpp"
#include "property/dice.hpp"
#include "seawall/seawall.hpp"

namespace seawall {
namespace {

enum class Market : std::uint8_t { alone, set_follows_decision, beside_demand, tied_to_outage, whole_recourse };

class PricedModel {
 public:
  PricedModel(Market market, std::uint32_t seed) : market_(market), dice_(seed) {
    for (int k = 0; k < 3; ++k) x_.push_back(add(tiny::Kind::x, true, k == 2 ? 2 : 1));
    for (int k = 0; k < 2; ++k) prices_.push_back(add(tiny::Kind::u, false, dice_.roll(1, 4)));
    if (market == Market::beside_demand || market == Market::tied_to_outage) {
      for (int k = 0; k < 2; ++k) others_.push_back(add(tiny::Kind::u, true, 1));
    }
    for (int k = 0; k < 3; ++k) y_.push_back(add(tiny::Kind::y, true, 4));
    add_set();
    add_recourse();
    add_costs();
    whole.maximize = dice_.chance(25);
  }

  /// What the solver gets.
  [[nodiscard]] tiny::Model relaxed() {
    tiny::Model model = whole;
    const bool drops_bounds = (market_ == Market::alone || market_ == Market::beside_demand) && dice_.chance(50);
    for (const int column : y_) {
      model.variables[column].integer = market_ == Market::whole_recourse && (column == y_[0] || dice_.chance(50));
      if (drops_bounds) model.variables[column].upper = tiny::unlimited;
    }
    for (const int column : others_) model.variables[column].integer = market_ == Market::tied_to_outage;
    return model;
  }

  tiny::Model whole;

 private:
  int add(tiny::Kind kind, bool integer, double upper) {
    const int column = static_cast<int>(whole.variables.size());
    whole.variables.push_back(
        {.name = "v" + std::to_string(column), .kind = kind, .integer = integer, .lower = 0, .upper = upper});
    return column;
  }

  tiny::Term term(int least, int most, int column, int other = tiny::none) {
    return {.coefficient = 1.0 * dice_.roll(least, most), .first = column, .second = other};
  }

  void add_set() {
    tiny::Row budget{
        .terms = {term(1, 3, prices_[0]), term(1, 3, prices_[1])}, .upper = dice_.roll(4, 9) / 2.0, .in_set = true};
    if (dice_.chance(20)) budget.lower = budget.upper;
    if (market_ == Market::set_follows_decision) budget.terms.push_back(term(-2, 3, dice_.pick(x_)));
    if (market_ == Market::tied_to_outage) budget.terms.push_back(term(-2, 3, others_[0]));
    whole.rows.push_back(budget);
    if (dice_.chance(40))
      whole.rows.push_back({.terms = {term(1, 2, prices_[0]), term(-2, -1, prices_[1])}, .upper = 1, .in_set = true});
    if (!others_.empty())
      whole.rows.push_back({.terms = {term(1, 1, others_[0]), term(1, 1, others_[1])}, .upper = 1, .in_set = true});
  }

  void add_recourse() {
    for (int k = 0; k < 2; ++k) {
      tiny::Row need{.terms = {term(1, 1, y_[k]), term(1, 1, y_[k + 1]), term(0, 1, x_[2])},
                     .lower = 1.0 * dice_.roll(1, 3)};
      if (!others_.empty()) need.terms.push_back(term(-1, -1, others_[k]));
      whole.rows.push_back(need);
      whole.rows.push_back({.terms = {term(1, 1, y_[k]), term(-3, -1, x_[k])}, .upper = 1.0 * dice_.roll(0, 1)});
    }
  }

  void add_costs() {
    for (const int column : x_) whole.cost.push_back(term(0, 8, column));
    for (const int column : y_) {
      whole.cost.push_back(term(1, 6, column));
      whole.cost.push_back(term(1, 5, column, dice_.pick(prices_)));
    }
    if (dice_.chance(40)) whole.cost.push_back(term(-3, 3, dice_.pick(x_), dice_.pick(prices_)));
    if (dice_.chance(40)) whole.cost.push_back(term(-6, 3, dice_.pick(prices_)));
  }

  Market market_;
  tiny::Dice dice_;
  std::vector<int> x_;
  std::vector<int> prices_;
  std::vector<int> others_;
  std::vector<int> y_;
};

void expect_worst_prices(const Model& model, const Options& options, double optimum, double unit) {
  Result result;
  do {
    result = model.solve(options);
  } while (result.status == Status::iteration_limit && result.iterations.size() < 100);
  ASSERT_EQ(to_string(result.status), optimum < infinity ? "optimal" : "infeasible");
  if (optimum == infinity) return;
  const double slack = 1e-5 * (1 + std::abs(optimum));
  const double gap = slack + 2e-4 * std::max(std::abs(optimum), 1 / std::abs(unit));
  EXPECT_LE(result.bound.value_or(NAN) / unit, optimum + slack);
  EXPECT_GE(result.objective.value_or(NAN) / unit, optimum - slack);
  EXPECT_NEAR(model.evaluate(result.first_stage).objective.value_or(NAN) / unit, optimum, gap);
  const Result answered = model.respond(result.first_stage, result.worst_case);
  EXPECT_EQ(answered.notes.size(), 0);
  EXPECT_NEAR(answered.objective.value_or(NAN) / unit, optimum, gap) << "the scenario shown is not the worst";
  EXPECT_EQ(result.recourse.size(), answered.recourse.size());
}

class PricedModels : public testing::TestWithParam<int> {};

TEST_P(PricedModels, AgreeWithBruteForce) {
  const auto [first, count] = tiny::seeds();
  for (std::uint32_t seed = 4 * first; seed < 4 * (first + count); ++seed) {
    PricedModel drawn(static_cast<Market>(GetParam()), 8 * seed + GetParam());
    const tiny::Model relaxed = drawn.relaxed();
    const tiny::Units units = tiny::random_units(relaxed, seed % 2 == 0 ? 0 : 3, seed);
    const std::string text = tiny::lp_text(relaxed, units);
    SCOPED_TRACE("seed " + std::to_string(seed / 4) + "\n" + text);
    Options options{.threads = seed % 4 == 3 ? 2 : 1};
    if (seed % 4 == 2) {
      options.backend = std::make_shared<FaultyBackend>(all_faults.at(3 + seed / 4 % 2), 1 + seed % 13);
      options.iteration_limit = 1;
      options.checkpoint = "checkpoint-prices-" + std::to_string(GetParam());
    }
    std::filesystem::remove(options.checkpoint);
    EXPECT_NO_THROW(expect_worst_prices(declare_stages(read_lp(text, "prices.lp"), {}), options,
                                        tiny::best_on_grid(drawn.whole), relaxed.maximize ? -units.cost : units.cost));
    std::filesystem::remove(options.checkpoint);
  }
}

INSTANTIATE_TEST_SUITE_P(EveryMarket, PricedModels, testing::Range(0, 5));

}  // namespace
}  // namespace seawall
