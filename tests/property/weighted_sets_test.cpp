// Branching on one weighted budget over continuous, binary and general integer u, against every vertex.
#include <gtest/gtest.h>

#include <array>
#include <numeric>

#include "property/dice.hpp"
#include "provers/trial.hpp"
#include "seawall/seawall.hpp"

namespace seawall {
namespace {

// The cost is a sum of maxima of linear functions, so it needs no solver.
struct WeightedCase {
  static constexpr std::size_t size = 5;
  using Piece = std::array<int, size + 1>;

  explicit WeightedCase(std::uint32_t seed) {
    tiny::Dice dice(seed);
    for (std::size_t k = 0; k < size; ++k) {
      const bool is_integer = seed % 3 == 0 || (seed % 3 == 1 && dice.chance(50));
      domains.push_back({.upper = 1.0 * dice.roll(1, 3), .integer = is_integer});
      weights.push_back(seed % 4 == 0 ? 1 : dice.roll(2, 9) / 2.0);
    }
    budget = dice.roll(8, 45) / 4.0;
    for (auto& pieces : maxima) {
      for (Piece& piece : pieces) {
        for (int& slope : piece) slope = dice.chance(60) ? dice.roll(-3, 9) : 0;
        piece.back() = dice.roll(-12, 3);
      }
    }
  }

  [[nodiscard]] Model model() const {
    Model written;
    std::vector<Variable> u;
    Expression used;
    for (std::size_t k = 0; k < size; ++k)
      used += weights[k] * u.emplace_back(written.uncertain("u" + std::to_string(k), domains[k]));
    written.uncertainty(used <= budget);
    const auto y = written.recourse("y", static_cast<int>(maxima.size()));
    for (std::size_t number = 0; const auto& pieces : maxima) {
      for (const Piece& piece : pieces) {
        Expression value = piece.back();
        for (std::size_t k = 0; k < size; ++k) value += piece.at(k) * u[k];
        written.require(y[number] >= value);
      }
      ++number;
    }
    written.minimize(sum(y));
    return written;
  }

  [[nodiscard]] double cost_at(const Point& u) const {
    double total = 0;
    for (const auto& pieces : maxima) {
      double most = 0;
      for (const Piece& piece : pieces)
        most = std::max(most, std::inner_product(u.begin(), u.end(), piece.begin(), 1.0 * piece.back()));
      total += most;
    }
    return total;
  }

  // Every whole point within the budget, and each with one continuous u raised as far as it can go.
  [[nodiscard]] double worst_case() const {
    double worst = 0;
    for (int code = 0; code < 1024; ++code) {
      Point u;
      for (int rest = code; u.size() < size; rest /= 4)
        u.push_back(std::min<double>(rest % 4, domains[u.size()].upper));
      const double left = budget - std::inner_product(u.begin(), u.end(), weights.begin(), 0.0);
      for (std::size_t k = 0; left >= 0 && k <= size; ++k) {
        Point vertex = u;
        if (k < size && !domains[k].integer) vertex[k] = std::min(domains[k].upper, u[k] + left / weights[k]);
        worst = std::max(worst, cost_at(vertex));
      }
    }
    return worst;
  }

  std::vector<Domain> domains;
  std::vector<double> weights;
  double budget;
  std::array<std::array<Piece, 2>, 3> maxima{};
};

TEST(WeightedBudgets, BranchingFindsAndProvesTheWorstVertex) {
  const auto [first, count] = tiny::seeds();
  std::uint32_t proofs = 0;
  for (std::uint32_t seed = 40 * first; seed < 40 * (first + count); ++seed) {
    const WeightedCase drawn(seed);
    const Proven proven = ProverTrial(drawn.model()).run("branching");
    if (!proven.applies) continue;
    ++proofs;
    EXPECT_GE(proven.guarantee, drawn.worst_case() - 1e-6) << seed;
    EXPECT_LE(proven.guarantee, drawn.worst_case() + ProverTrial::accuracy) << seed;
    EXPECT_LE(proven.found, drawn.worst_case() + 1e-6) << seed;
  }
  EXPECT_GT(proofs, 20 * count);
}

}  // namespace
}  // namespace seawall
