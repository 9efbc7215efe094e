// The moves by which the search gets beyond what the duals show, in rising order of cost.
#pragma once

#include <random>

#include "form/blocks.hpp"
#include "search/search.hpp"
#include "tuning/constants.hpp"

namespace seawall {

class LocalSearch {
 public:
  LocalSearch(Search& search, const ScenarioPool& pool);

  /// Must come first. Climbs from the harmful corner and from the newest of the pool, and then along secants.
  void start(double budget);
  /// Makes moves until the budget is spent, or a scenario costs more than `enough`. False once no move is left.
  bool go_on(double budget, double enough = infinity);
  /// Of one that tries each u.
  [[nodiscard]] double effort_of_move() const;
  [[nodiscard]] bool can_afford(double budget) const;
  /// For a search that runs beside a long proof. False if it has been allowed them before.
  bool allow_more_restarts();

 private:
  bool move();
  void start_by_blocks(const std::vector<Block>& blocks, double budget);
  Estimate estimate_with(Point point, int column, double value);
  Linear secants(const Point& point);
  void swap_out(int column, bool by_secants);
  void restart();
  Linear random_direction();
  std::vector<int> random_deviations();
  void take_back_from(const std::vector<int>& columns);
  [[nodiscard]] std::vector<int> deviating(const Point& point) const;

  Search* search_;
  const Form* at_x_;
  const ScenarioPool* pool_;
  std::vector<std::optional<double>> nominal_;
  /// The scenario that the moves start from, and how many of them have been made.
  Scenario centre_;
  std::size_t moves_ = 0;
  std::size_t pool_starts_ = 0;
  int restarts_ = 0;
  int most_restarts_;
  bool by_blocks_ = false;
  std::mt19937 random_{1};  // NOLINT(bugprone-random-generator-seed): a solve must be repeatable
};

}  // namespace seawall
