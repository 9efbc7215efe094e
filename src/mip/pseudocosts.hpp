// What branching on each integer has gained per unit that it was moved, down and up.
#pragma once

#include <array>

#include "mip/tolerances.hpp"
#include "model/algebra.hpp"

namespace seawall {

class Pseudocosts {
 public:
  struct Move {
    int column = -1;
    /// Negative if it is down.
    double distance = 0;
  };

  explicit Pseudocosts(std::size_t columns) : means_(columns) {}

  void learn(const Move& move, double gain) {
    if (std::abs(move.distance) <= tolerance::margin) return;
    for (Mean* mean : {&means_[move.column].at(move.distance > 0 ? 1 : 0), &overall_}) {
      mean->sum += std::max(0.0, gain / std::abs(move.distance));
      ++mean->count;
    }
  }

  /// The fractional one whose two branches promise most, by their product. -1 if all are whole to within the slack.
  [[nodiscard]] int choose(const std::vector<int>& integers, const Point& point,
                           double slack = tolerance::margin) const {
    const double usual = overall_.sum > 0 ? overall_.sum / overall_.count : 1;
    const auto rate = [&](const Mean& mean) { return mean.count > 0 ? mean.sum / mean.count + usual / 1000 : usual; };
    int best = -1;
    double best_score = 0;
    for (const int column : integers) {
      const double down = point[column] - std::floor(point[column]);
      if (std::min(down, 1 - down) <= slack) continue;
      const double score = down * rate(means_[column][0]) * (1 - down) * rate(means_[column][1]);
      if (best < 0 || score > best_score) std::tie(best, best_score) = std::pair(column, score);
    }
    return best;
  }

 private:
  struct Mean {
    double sum = 0;
    double count = 0;
  };

  std::vector<std::array<Mean, 2>> means_;
  Mean overall_;
};

}  // namespace seawall
