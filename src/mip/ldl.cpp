#include "mip/ldl.hpp"

#include <iterator>
#include <set>

namespace seawall {
namespace {

constexpr double most_work = 4e9;
// The multiplications between two questions whether to stop.
constexpr std::size_t work_between_polls = 1'000'000;

void sort_and_thin(std::vector<int>& list) {
  std::ranges::sort(list);
  list.erase(std::ranges::unique(list).begin(), list.end());
}

double largest_size_in(const Point& values) {
  return values.empty() ? 0 : std::abs(std::ranges::max(values, {}, [](double value) { return std::abs(value); }));
}

}  // namespace

Ldl::Ldl(const std::vector<Entry>& entries, std::vector<double> signs, const Solver& solver)
    : solver_(&solver), signs_(std::move(signs)), step_(signs_.size(), -1), places_(signs_.size()) {
  order(entries);
  for (const auto& [row, column, value] : entries) {
    if (row != column) places_[std::min(step_[row], step_[column])].push_back(std::max(step_[row], step_[column]));
  }
  // A column hands its places on to the first of them.
  for (std::vector<int>& own : places_) {
    sort_and_thin(own);
    size_ += static_cast<double>(own.size());
    work_ += 1 + std::pow(own.size(), 2) / 2;
    if (work_ > most_work) {
      work_ = infinity;
      return;
    }
    if (!own.empty()) places_[own.front()].insert(places_[own.front()].end(), own.begin() + 1, own.end());
  }
}

// Rows that are dense, or have become so, go last as they are.
void Ldl::order(const std::vector<Entry>& entries) {
  const int size = static_cast<int>(signs_.size());
  std::vector<std::vector<int>> neighbours(size);
  for (const auto& [row, column, value] : entries) {
    if (row == column) continue;
    neighbours[row].push_back(column);
    neighbours[column].push_back(row);
  }
  const auto dense = static_cast<std::size_t>(40 + 2 * std::sqrt(size));
  std::set<std::pair<std::size_t, int>> queue;
  for (int row = 0; row < size; ++row) {
    sort_and_thin(neighbours[row]);
    if (neighbours[row].size() <= dense) queue.emplace(neighbours[row].size(), row);
  }
  int steps = 0;
  while (!queue.empty() && queue.begin()->first <= dense) {
    if (steps % 256 == 0) solver_->stop_if_due();
    const int pivot = queue.extract(queue.begin()).value().second;
    step_[pivot] = steps++;
    for (const int row : neighbours[pivot]) {
      if (queue.erase({neighbours[row].size(), row}) == 0) continue;
      std::vector<int> joined;
      std::ranges::set_union(neighbours[row], neighbours[pivot], std::back_inserter(joined));
      std::erase_if(joined, [&](int other) { return other == row || other == pivot; });
      neighbours[row] = std::move(joined);
      queue.emplace(neighbours[row].size(), row);
    }
  }
  for (const auto& [degree, row] : queue) step_[row] = steps++;
  for (int& step : step_) step = step < 0 ? steps++ : step;
}

// A small shift of the diagonal keeps every pivot away from zero. `solve` makes up for it.
void Ldl::factor(std::vector<Entry> entries) {
  constexpr double shift = 1e-9;
  constexpr double stand_in = 1e-6;
  entries_ = std::move(entries);
  const std::size_t size = signs_.size();
  Point signs(size);
  for (std::size_t row = 0; row < size; ++row) signs[step_[row]] = signs_[row];
  diagonal_.assign(size, 0);
  columns_.resize(size);
  for (std::size_t k = 0; k < size; ++k) columns_[k].assign(places_[k].size(), 0);
  for (const auto& [row, column, value] : entries_) {
    const auto [first, second] = std::minmax(step_[row], step_[column]);
    const auto place = std::ranges::lower_bound(places_[first], second) - places_[first].begin();
    (first == second ? diagonal_[first] : columns_[first][place]) += value;
  }
  // Each column gathers the updates of the earlier ones that wait for it, which then wait for their next place.
  std::vector<std::vector<std::pair<int, std::size_t>>> waiting(size);
  Point sum(size);
  std::size_t unpolled = 0;
  for (std::size_t k = 0; k < size; ++k) {
    for (const auto& [earlier, start] : waiting[k]) {
      const std::vector<int>& places = places_[earlier];
      const Point& column = columns_[earlier];
      const double factor = column[start] * diagonal_[earlier];
      for (std::size_t next = start; next < places.size(); ++next) sum[places[next]] += factor * column[next];
      if (start + 1 < places.size()) waiting[places[start + 1]].emplace_back(earlier, start + 1);
      unpolled += places.size() - start;
    }
    if (unpolled > work_between_polls) {
      solver_->stop_if_due();
      unpolled = 0;
    }
    waiting[k] = {};
    diagonal_[k] += signs[k] * shift - sum[k];
    if (signs[k] * diagonal_[k] < shift / 1000) diagonal_[k] = signs[k] * stand_in;
    for (std::size_t next = 0; next < places_[k].size(); ++next) {
      columns_[k][next] = (columns_[k][next] - std::exchange(sum[places_[k][next]], 0)) / diagonal_[k];
    }
    if (!places_[k].empty()) waiting[places_[k].front()].emplace_back(k, 0);
  }
}

void Ldl::substitute(Point& values) const {
  Point work(values.size());
  for (std::size_t row = 0; row < values.size(); ++row) work[step_[row]] = values[row];
  for (std::size_t k = 0; k < work.size(); ++k) {
    for (std::size_t next = 0; next < places_[k].size(); ++next) work[places_[k][next]] -= columns_[k][next] * work[k];
  }
  for (std::size_t k = work.size(); k-- > 0;) {
    double value = work[k] / diagonal_[k];
    for (std::size_t next = 0; next < places_[k].size(); ++next) value -= columns_[k][next] * work[places_[k][next]];
    work[k] = value;
  }
  for (std::size_t row = 0; row < values.size(); ++row) values[row] = work[step_[row]];
}

Point Ldl::solve(const Point& side) const {
  constexpr int most_refinements = 8;
  Point values(side.size());
  Point residual = side;
  const double enough = 1e-13 * largest_size_in(side);
  double error = infinity;
  for (int round = 0; round < most_refinements && error > enough; ++round) {
    Point better = std::exchange(residual, side);
    substitute(better);
    for (std::size_t k = 0; k < values.size(); ++k) better[k] += values[k];
    for (const auto& [row, column, value] : entries_) {
      residual[row] -= value * better[column];
      if (row != column) residual[column] -= value * better[row];
    }
    const double old_error = std::exchange(error, largest_size_in(residual));
    if (error < old_error) values = std::move(better);
    if (!(error < old_error / 2)) break;
  }
  return values;
}

}  // namespace seawall
