#include "mip/ldl.hpp"

#include <array>
#include <utility>

#include "mip/ordering.hpp"

namespace seawall {
namespace {

constexpr double most_work = 4e9;
// The multiplications between two questions whether to stop.
constexpr double work_between_polls = 1e6;
// Of a supernode. A few of its rows then fit in the fastest cache.
constexpr int most_width = 32;
// An update works on squares of this side, whose sums stay in registers.
constexpr int tile = 4;
// A small shift of the diagonal keeps every pivot away from zero. `solve` makes up for it.
constexpr double shift = 1e-9;
constexpr double stand_in = 1e-6;

using Tile = std::array<std::array<double, tile>, tile>;

// NOLINTBEGIN(cppcoreguidelines-pro-bounds-constant-array-index): the compiler unrolls these loops
Tile product(const std::array<std::span<const double>, tile>& rows, std::span<const std::array<double, tile>> columns) {
  Tile sums{};
  for (std::size_t k = 0; k < columns.size(); ++k) {
#pragma GCC unroll 4
    for (int row = 0; row < tile; ++row) {
#pragma GCC unroll 4
      for (int column = 0; column < tile; ++column) sums[row][column] += rows[row][k] * columns[k][column];
    }
  }
  return sums;
}

void sort_and_thin(std::vector<int>& list) {
  std::ranges::sort(list);
  list.erase(std::ranges::unique(list).begin(), list.end());
}

double largest_size_in(const Point& values) {
  double largest = 0;
  for (const double value : values) largest = std::abs(value) <= largest ? largest : std::abs(value);
  return largest;
}

}  // namespace

Ldl::Ldl(const std::vector<Entry>& entries, const std::vector<double>& signs, const Solver& solver)
    : solver_(&solver), step_(signs.size()) {
  std::vector<std::vector<int>> neighbours(signs.size());
  for (const auto& [row, column, value] : entries) {
    if (row == column) continue;
    neighbours[row].push_back(column);
    neighbours[column].push_back(row);
  }
  for (std::vector<int>& own : neighbours) sort_and_thin(own);
  solver.stop_if_due();
  const std::vector<int> order = minimum_degree_order(neighbours);
  for (const int row : order) {
    step_[row] = static_cast<int>(signs_.size());
    signs_.push_back(signs[row]);
  }
  find_supernodes(neighbours, order);
  if (work_ < infinity) place(entries);
}

// A column hands its places on to the first of them.
void Ldl::find_supernodes(const std::vector<std::vector<int>>& neighbours, const std::vector<int>& order) {
  std::vector<std::vector<int>> handed(order.size());
  std::vector<int> seen(order.size(), -1);
  for (int step = 0; std::cmp_less(step, order.size()); ++step) {
    if (step % 256 == 0) solver_->stop_if_due();
    std::vector<int> own = std::exchange(handed[step], {});
    for (const int row : neighbours[order[step]]) own.push_back(step_[row]);
    std::erase_if(own, [&](int row) { return row <= step || std::exchange(seen[row], step) == step; });
    size_ += static_cast<double>(own.size());
    work_ += 1 + std::pow(own.size(), 2) / 2;
    if (work_ > most_work) {
      work_ = infinity;
      return;
    }
    Supernode* last = supernodes_.empty() ? nullptr : &supernodes_.back();
    if (last != nullptr && last->width < most_width && std::cmp_equal(own.size() + 1, last->height - last->width) &&
        rows_of(*last)[last->width] == step) {
      ++last->width;
    } else {
      supernodes_.push_back({.first = step, .rows_start = rows_.size(), .height = static_cast<int>(own.size()) + 1});
      std::ranges::sort(own);
      rows_.push_back(step);
      rows_.insert(rows_.end(), own.begin(), own.end());
    }
    owners_.push_back(static_cast<int>(supernodes_.size()) - 1);
    if (own.empty()) continue;
    std::vector<int>& parent = handed[std::ranges::min(own)];
    parent.insert(parent.end(), own.begin(), own.end());
  }
}

void Ldl::place(const std::vector<Entry>& entries) {
  for (std::size_t start = 0; Supernode& node : supernodes_)
    node.values_start = std::exchange(start, start + static_cast<std::size_t>(node.width) * node.height);
  for (const auto& [row, column, value] : entries) {
    const auto [first, second] = std::minmax(step_[row], step_[column]);
    const Supernode& node = supernodes_[owners_[first]];
    const std::span<const int> rows = rows_of(node);
    const std::size_t place = std::ranges::lower_bound(rows, second) - rows.begin();
    targets_.push_back(node.values_start + place * node.width + first - node.first);
  }
}

bool Ldl::factor(std::vector<Entry> entries) {
  entries_ = std::move(entries);
  if (supernodes_.empty()) return true;
  const Supernode& last = supernodes_.back();
  values_.assign(last.values_start + static_cast<std::size_t>(last.width) * last.height, 0);
  diagonal_.resize(step_.size());
  for (std::size_t k = 0; k < entries_.size(); ++k) values_[targets_[k]] += entries_[k].value;
  // Each supernode gathers the updates of the earlier ones that wait for it, which then wait for their next row.
  std::vector<int> first_waiting(supernodes_.size(), -1);
  std::vector<int> next_waiting(supernodes_.size());
  std::vector<int> next_row(supernodes_.size());
  const auto wait = [&](int number, int row) {
    const Supernode& node = supernodes_[number];
    next_row[number] = row;
    if (row < node.height) next_waiting[number] = std::exchange(first_waiting[owners_[rows_of(node)[row]]], number);
  };
  std::vector<int> places(step_.size());
  double unpolled = 0;
  bool is_sound = true;
  for (int number = 0; const Supernode& node : supernodes_) {
    for (int place = 0; const int row : rows_of(node)) places[row] = place++;
    for (int other = first_waiting[number]; other >= 0;) {
      const Supernode& earlier = supernodes_[other];
      const int start = next_row[other];
      const int end = update(node, earlier, start, places);
      unpolled += 1.0 * (end - start) * earlier.width * (earlier.height - start);
      wait(std::exchange(other, next_waiting[other]), end);
    }
    is_sound = eliminate(node) && is_sound;
    wait(number++, node.width);
    if (unpolled > work_between_polls) {
      solver_->stop_if_due();
      unpolled = 0;
    }
  }
  return is_sound;
}

// By the earlier one's rows from `start` on. Returns its first row beyond the node's columns.
int Ldl::update(const Supernode& node, const Supernode& earlier, int start, const std::vector<int>& places) {
  const std::span<const int> rows = rows_of(earlier);
  const int width = earlier.width;
  int end = start;
  while (end < earlier.height && rows[end] < node.first + node.width) ++end;
  const auto source = [&](int row) {
    return std::span<const double>(values_).subspan(
        earlier.values_start + static_cast<std::size_t>(std::min(row, earlier.height - 1)) * width, width);
  };
  const auto target = [&](int row, int column) -> double& {
    return values_[node.values_start + static_cast<std::size_t>(places[rows[row]]) * node.width + rows[column] -
                   node.first];
  };
  if (width == 1) {
    for (int column = start; column < end; ++column) {
      const double factor = source(column)[0] * diagonal_[earlier.first];
      for (int row = column; row < earlier.height; ++row) target(row, column) -= factor * source(row)[0];
    }
    return end;
  }
  std::array<std::array<double, tile>, most_width> scaled;  // NOLINT(cppcoreguidelines-pro-type-member-init)
  for (int column = start; column < end; column += tile) {
    for (int k = 0; k < width; ++k) {
      for (int j = 0; j < tile; ++j) scaled[k][j] = source(column + j)[k] * diagonal_[earlier.first + k];
    }
    // What this writes above the node's diagonal is never read.
    for (int row = column; row < earlier.height; row += tile) {
      const Tile sums =
          product({source(row), source(row + 1), source(row + 2), source(row + 3)}, std::span(scaled).first(width));
      for (int i = 0; i < std::min(tile, earlier.height - row); ++i) {
        for (int j = 0; j < std::min(tile, end - column); ++j) target(row + i, column + j) -= sums[i][j];
      }
    }
  }
  return end;
}

// Row by row. The multipliers are kept above the diagonal too, so that a row's entries change side by side.
bool Ldl::eliminate(const Supernode& node) {
  bool is_sound = true;
  const int width = node.width;
  const auto row_at = [&](int row) {
    return std::span(values_).subspan(node.values_start + static_cast<std::size_t>(row) * width, width);
  };
  for (int row = 0; row < node.height; ++row) {
    const std::span<double> own = row_at(row);
    const int last = std::min(row, width - 1);
    for (int k = 0; k < std::min(row, width); ++k) {
      const double entry = own[k];
      const std::span<double> above = row_at(k);
      own[k] = entry / diagonal_[node.first + k];
      if (row < width) above[row] = own[k];
      for (int next = k + 1; next <= last; ++next) own[next] -= entry * above[next];
    }
    if (row >= width) continue;
    const double sign = signs_[node.first + row];
    const double pivot = own[row] + sign * shift;
    const bool has_sign = sign * pivot >= shift / 1000;
    diagonal_[node.first + row] = has_sign ? pivot : sign * stand_in;
    is_sound = is_sound && has_sign;
  }
  return is_sound;
}
// NOLINTEND(cppcoreguidelines-pro-bounds-constant-array-index)

void Ldl::substitute(Point& values) const {
  Point work(values.size());
  for (std::size_t row = 0; row < values.size(); ++row) work[step_[row]] = values[row];
  for (const Supernode& node : supernodes_) {
    const std::span<const int> rows = rows_of(node);
    for (int row = 1; row < node.height; ++row) {
      const std::size_t start = node.values_start + static_cast<std::size_t>(row) * node.width;
      double sum = 0;
      for (int k = 0; k < std::min(row, node.width); ++k) sum += values_[start + k] * work[node.first + k];
      work[rows[row]] -= sum;
    }
  }
  for (std::size_t k = 0; k < work.size(); ++k) work[k] /= diagonal_[k];
  for (auto node = supernodes_.rbegin(); node != supernodes_.rend(); ++node) {
    const std::span<const int> rows = rows_of(*node);
    for (int row = node->height - 1; row > 0; --row) {
      const std::size_t start = node->values_start + static_cast<std::size_t>(row) * node->width;
      const double value = work[rows[row]];
      for (int k = 0; k < std::min(row, node->width); ++k) work[node->first + k] -= values_[start + k] * value;
    }
  }
  for (std::size_t row = 0; row < values.size(); ++row) values[row] = work[step_[row]];
}

Point Ldl::solve(const Point& side, double accuracy) const {
  constexpr int most_refinements = 8;
  Point values(side.size());
  Point residual = side;
  const double enough = accuracy * largest_size_in(side);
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
