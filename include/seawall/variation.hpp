#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>

namespace seawall {

/// Which way a number may move from its nominal value.
enum class Direction : std::uint8_t { both, up, down };

/// The numbers that `Model::vary` makes uncertain, and their set, as in `{.rhs = "meet*", .by = 0.1, .budget = 3}`.
struct Variation {
  /// Exactly one of these five has patterns, with spaces between several. They name rows,
  std::string rhs{};
  /// or rows and then variables,
  std::pair<std::string, std::string> coefficients{};
  /// or variables.
  std::string costs{};
  std::string lower{};
  std::string upper{};

  /// How far each number may move, as a share of its size.
  double by = 0;
  /// The limit on the sum of all moves, each counted as a share of the most that it could be. With none of these three,
  /// the set is a box.
  std::optional<double> budget{};
  /// The most numbers that move at once, each all the way.
  std::optional<double> count{};
  /// The name of an earlier variation, whose budget or count covers these numbers too.
  std::string budget_of{};
  Direction direction = Direction::both;
};

}  // namespace seawall
