// Blocks that share a budget: the prover against every vertex, and the master against the extensive form.
#include <gtest/gtest.h>

#include <array>

#include "master/master.hpp"
#include "paths.hpp"
#include "property/dice.hpp"
#include "provers/trial.hpp"
#include "support.hpp"

namespace seawall {
namespace {

// Each block pays for the larger of two linear functions of its two u, beyond a stock that all blocks can use.
struct SharedCase {
  static constexpr std::size_t blocks = 4;
  using Piece = std::array<int, 3>;

  explicit SharedCase(std::uint32_t seed) : is_integer(seed % 2 == 0), has_own_limits(seed % 3 == 0) {
    tiny::Dice dice(seed);
    for (double& weight : weights) weight = is_integer ? dice.roll(1, 3) : 1;
    budget = dice.roll(4, 18) / 4.0;
    for (auto& own : pieces) {
      for (Piece& piece : own) piece = {dice.roll(-2, 9), dice.roll(1, 9), dice.roll(-6, 3)};
    }
  }

  [[nodiscard]] Model model() const {
    Model written;
    const Variable stock = written.first_stage("stock", {.upper = 20, .integer = true});
    const auto u = written.uncertain("u", 2 * blocks, {.upper = is_integer ? 2.0 : 1.0, .integer = is_integer});
    const auto y = written.recourse("y", blocks);
    Expression used;
    for (std::size_t k = 0; k < u.size(); ++k) used += weights.at(k) * u[k];
    written.uncertainty(used <= budget);
    for (std::size_t k = 0; k < blocks; ++k) {
      if (has_own_limits) written.uncertainty(u[2 * k] + u[2 * k + 1] <= 1);
      for (const auto& [first, second, constant] : pieces.at(k))
        written.require(y[k] + stock >= first * u[2 * k] + second * u[2 * k + 1] + constant);
    }
    written.minimize(price * stock + sum(y));
    return written;
  }

  // Each u is at 0, at 1, or else at 2 or at the budget's fraction.
  [[nodiscard]] double worst_case(double stock) const {
    const std::array values{0.0, 1.0, is_integer ? 2 : budget - std::floor(budget)};
    double worst = 0;
    for (int code = 0; code < 6561; ++code) {
      double used = 0;
      double cost = 0;
      for (std::size_t k = 0, rest = code; k < blocks; ++k, rest /= 9) {
        const std::array u{values.at(rest % 3), values.at(rest / 3 % 3)};
        used += has_own_limits && u[0] + u[1] > 1 ? infinity : weights.at(2 * k) * u[0] + weights.at(2 * k + 1) * u[1];
        double most = 0;
        for (const auto& [first, second, constant] : pieces.at(k))
          most = std::max(most, first * u[0] + second * u[1] + constant - stock);
        cost += most;
      }
      if (used <= budget) worst = std::max(worst, cost);
    }
    return price * stock + worst;
  }

  static constexpr double price = 1.5;
  bool is_integer;
  bool has_own_limits;
  std::array<double, 2 * blocks> weights{};
  double budget;
  std::array<std::array<Piece, 2>, blocks> pieces{};
};

TEST(SharedBudget, TheBlocksProverFindsAndProvesTheWorstVertex) {
  const auto [first, count] = tiny::seeds();
  std::uint32_t proofs = 0;
  for (std::uint32_t seed = 12 * first; seed < 12 * (first + count); ++seed) {
    const SharedCase drawn(seed);
    const double stock = seed % 5;
    const Proven proven = ProverTrial(drawn.model(), {{"stock", stock}}).run("blocks");
    if (!proven.applies) continue;
    ++proofs;
    EXPECT_GE(proven.guarantee, drawn.worst_case(stock) - 1e-6) << seed;
    EXPECT_LE(proven.guarantee, drawn.worst_case(stock) + ProverTrial::accuracy) << seed;
    EXPECT_LE(proven.found, drawn.worst_case(stock) + 1e-6) << seed;
  }
  EXPECT_GT(proofs, 8 * count);
}

TEST(SharedBudget, MixesOfScenariosKeepTheOptimum) {
  const auto [first, count] = tiny::seeds();
  for (std::uint32_t seed = 4 * first; seed < 4 * (first + count); ++seed) {
    SCOPED_TRACE(seed);
    const SharedCase drawn(seed);
    double optimum = infinity;
    for (int stock = 0; stock <= 20; ++stock) optimum = std::min(optimum, drawn.worst_case(stock));
    expect_optimum(solve_on(drawn.model(), {.threads = 1}, {.is_large = seed / 2 % 2 == 1}), optimum);
  }
}

TEST(SharedBudget, TheMasterFacesEachMixThatKeepsToIt) {
  const Model model = from_text(
      "\\ @uncertain a b c\n\\ @recourse p q r\nmin x + p + q + r\nst\na + b + c <= 2\np - a >= 0\nq - 2 b >= 0\n"
      "r - 4 c >= 0\nbounds\na <= 1\nb <= 1\nc <= 1\nend");
  const Form form = standard_form(ModelData::of(model));
  Solver solver;
  Master master(form, solver);
  for (const int column : form.u) {
    Point alone(form.box.size());
    alone[column] = 1;
    master.add({.point = alone});
  }
  const Proposal proposal = master.solve({});
  EXPECT_NEAR(proposal.bound, 2 + 4, 1e-9);
  EXPECT_TRUE(is_in_set(form, proposal.point));
}

}  // namespace
}  // namespace seawall
