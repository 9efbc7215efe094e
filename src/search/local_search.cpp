#include "search/local_search.hpp"

#include <utility>

#include "form/budget_set.hpp"
#include "form/classify.hpp"
#include "mip/turn.hpp"
#include "tuning/constants.hpp"

namespace seawall {

LocalSearch::LocalSearch(Search& search, const ScenarioPool& pool)
    : search_(&search),
      at_x_(&search.at_x()),
      pool_(&pool),
      nominal_(nominal_values(*at_x_)),
      most_restarts_(std::min(tuning::search::most_restarts, static_cast<int>(at_x_->u.size()))) {}

void LocalSearch::start(double budget) {  // NOLINT(misc-no-recursion): a block has no blocks
  search_->climb(harm(search_->form()));
  while (pool_starts_ < std::min(tuning::search::newest, pool_->size()) && !search_->worst().defeats()) {
    search_->climb((*pool_)[pool_starts_++]);
  }
  const std::vector<Block> blocks = independent_blocks(*at_x_);
  if (has_several_uncertain(blocks) && !search_->solver().is_small(at_x_->u.size() * at_x_->recourse.size())) {
    if (const Turn turn{search_->solver(), "block_search"}) {
      start_by_blocks(blocks, budget);
      return;
    }
  }
  if (!can_afford(budget)) return;
  while (!search_->worst().defeats() && search_->worst().beats(centre_)) move();
}

// One scenario can then hold the worst that was found for each.
void LocalSearch::start_by_blocks(const std::vector<Block>& blocks, double budget) {  // NOLINT(misc-no-recursion)
  Point joined = search_->worst().point;
  Binding at_decision = constants(joined);
  for (const int column : at_x_->u) at_decision[column] = Linear::of(column);
  resolve(*at_x_, at_decision);
  const BlockForms forms(*at_x_, blocks);
  std::vector<ScenarioPool> pools(blocks.size());
  for (std::size_t k = 0; k <= std::min(tuning::search::newest_for_block, pool_->size()); ++k) {
    const Bilinear& direction = k == 0 ? search_->worst().uphill() : (*pool_)[k - 1];
    for (auto pool = pools.begin(); Linear& part : forms.parts_of(compose(direction, at_decision).linear))
      (pool++)->emplace_back(std::move(part));
  }
  const auto count = static_cast<double>(blocks.size());
  for (std::size_t number = 0; number < blocks.size(); ++number) {
    if (blocks[number].u.empty()) continue;
    const Form part = forms.form(number);
    Search search(part, part, search_->solver(), search_->gap() / count);
    search.visit(forms.part_of(joined, number));
    LocalSearch local(search, pools[number]);
    local.start(budget / count);
    local.go_on(budget / count);
    forms.put_scenario(search.worst().point, number, joined);
  }
  search_->visit(joined);
  // Moves on the whole would repeat these at a higher cost.
  by_blocks_ = true;
}

bool LocalSearch::go_on(double budget, double enough) {
  const Solver& solver = search_->solver();
  const double end = solver.effort() + budget;
  while (solver.effort() < end && !solver.only_reserve_is_left() && search_->worst().cost <= enough) {
    if (by_blocks_ || !move()) return false;
  }
  return true;
}

double LocalSearch::effort_of_move() const {
  return static_cast<double>(at_x_->u.size()) * search_->recourse().usual_effort();
}

bool LocalSearch::can_afford(double budget) const {
  return effort_of_move() <= tuning::search::always_affordable + budget;
}

bool LocalSearch::allow_more_restarts() {
  return !by_blocks_ &&
         std::exchange(most_restarts_, tuning::search::most_long_restarts) < tuning::search::most_long_restarts;
}

bool LocalSearch::move() {
  if (search_->worst().beats(centre_)) {
    centre_ = search_->worst();
    moves_ = 0;
  }
  const std::vector<int> columns = deviating(centre_.point);
  if (moves_ == 0) {
    ++moves_;
    if (const Turn turn{search_->solver(), "secants"}) search_->climb(secants(centre_.point));
  } else if (pool_starts_ < pool_->size()) {
    search_->climb((*pool_)[pool_starts_++]);
  } else if (moves_ <= columns.size()) {
    swap_out(columns[moves_++ - 1], false);
  } else if (moves_ <= 2 * columns.size() && std::cmp_greater(restarts_, moves_ - columns.size())) {
    swap_out(columns[moves_++ - 1 - columns.size()], true);
  } else if (restarts_ < most_restarts_) {
    ++restarts_;
    if (const Turn turn{search_->solver(), "restarts"}) restart();
  } else {
    return false;
  }
  return true;
}

std::vector<int> LocalSearch::deviating(const Point& point) const {
  std::vector<int> columns = at_x_->u;
  std::erase_if(columns, [&](int column) {
    return std::abs(point[column] - nominal_[column].value_or(point[column])) <= tolerance::margin;
  });
  return columns;
}

Estimate LocalSearch::estimate_with(Point point, int column, double value) {
  point[column] = value;
  resolve(*at_x_, point);
  return search_->recourse().estimate(point);
}

// The true change in cost as each u goes to its far bound. Duals see only the next small step.
Linear LocalSearch::secants(const Point& point) {
  Recourse& recourse = search_->recourse();
  const Scenario here = recourse.response_with(point, point);
  const double cost = here.defeats() ? recourse.estimate(point).cost : here.cost;
  // A u that reaches far may take many more pivots than foreseen. The duals then stand in for the rest.
  const double end =
      search_->solver().effort() + tuning::search::always_affordable + tuning::search::overrun * effort_of_move();
  Linear slopes;
  for (const int column : at_x_->u) {
    const double far = far_bound(at_x_->box[column], point[column]);
    if (far == point[column]) continue;
    Point moved = point;
    moved[column] = far;
    resolve(*at_x_, moved);
    double rise = infinity;
    if (search_->solver().effort() < end)
      rise = (here.defeats() ? recourse.estimate(moved).cost : recourse.cost_at(moved)) - cost;
    // The move may leave the set, and the recourse with it. The price of that says nothing of a member of the set.
    if (rise == infinity) rise = here.piece.at(moved) - here.piece.at(point);
    if (std::isfinite(rise)) slopes.add(Linear::of(column), rise / (far - point[column]));
  }
  return slopes;
}

// Puts one u back to its nominal value, and climbs along the slopes there, but for its own.
void LocalSearch::swap_out(int column, bool by_secants) {
  const Turn turn(search_->solver(), "swaps");
  if (!turn) return;
  Point point = centre_.point;
  point[column] = nominal_[column].value();
  resolve(*at_x_, point);
  Bilinear direction = by_secants ? secants(point) : search_->recourse().response_with(point, point).piece;
  constexpr double steep = 1e4;
  direction.add(Linear::of(column), point[column] > centre_.point[column] ? steep : -steep);
  search_->climb(direction);
}

// In turn: from a random overshoot of the budget, along a random direction, and from the worst scenario joined with
// another or with a random one.
void LocalSearch::restart() {
  if (restarts_ % 4 == 2) {
    search_->climb(random_direction());
    return;
  }
  std::vector<int> columns = restarts_ % 4 == 1 ? std::vector<int>() : deviating(centre_.point);
  const std::vector<Scenario>& others = search_->local_optima();
  const bool joins_another = restarts_ % 4 == 3 && others.size() > 1;
  for (const int column : joins_another ? deviating(others[random_() % others.size()].point) : random_deviations()) {
    if (std::ranges::count(columns, column) == 0)
      columns.insert(columns.begin() + static_cast<std::ptrdiff_t>(random_() % (columns.size() + 1)), column);
  }
  if (columns.empty()) search_->climb(random_direction());
  if (!columns.empty()) take_back_from(columns);
}

Linear LocalSearch::random_direction() {
  Linear direction;
  for (const int column : at_x_->u) {
    const double width = std::max(range(at_x_->box[column]).width(), 1e-3);
    direction.add(Linear::of(column), (static_cast<double>(random_() % 1000) - 300) / width);
  }
  return direction;
}

// Two to eight times as many as the worst scenario has.
std::vector<int> LocalSearch::random_deviations() {
  const std::size_t usual = std::max<std::size_t>(deviating(centre_.point).size(), 1);
  const std::size_t wanted = std::min(usual << (1U + random_() % 3), usual + tuning::search::most_extra_deviations);
  std::vector<int> columns = at_x_->u;
  std::erase_if(columns, [&](int column) { return !nominal_[column] || random_() % at_x_->u.size() >= wanted; });
  return columns;
}

// A cost may be flat until several u deviate together. So this starts beyond the budget, and takes back the deviations
// that matter least until it is in the set.
void LocalSearch::take_back_from(const std::vector<int>& columns) {
  Point point = centre_.point;
  for (const int column : at_x_->u) point[column] = nominal_[column].value_or(point[column]);
  for (const int column : columns) point[column] = far_bound(at_x_->box[column], point[column]);
  const auto in_set = [&] {
    return std::ranges::all_of(at_x_->set, [&](const Row& row) { return row.body.at(point) >= -tolerance::margin; });
  };
  resolve(*at_x_, point);
  double cost = search_->recourse().estimate(point).cost;
  // The losses are worked out again only as they come to the front.
  std::vector<std::pair<double, int>> losses;
  for (const int column : columns) losses.emplace_back(-infinity, column);
  for (int checks = 0; !losses.empty() && !in_set(); ++checks) {
    const int column = losses.front().second;
    const Estimate without = estimate_with(point, column, nominal_[column].value());
    losses.erase(losses.begin());
    const double loss = cost - without.cost;
    if (loss <= tolerance::margin || losses.empty() || loss <= losses.front().first + tolerance::margin ||
        std::cmp_greater(checks, 4 * columns.size())) {
      point = without.point;
      cost = without.cost;
    } else {
      losses.insert(std::ranges::upper_bound(losses, std::pair(loss, column)), {loss, column});
    }
  }
  search_->climb_from(point);
}

}  // namespace seawall
