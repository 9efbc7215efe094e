#include "io/row_statistics.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <set>

namespace seawall {
namespace {

// What is left of a number in single precision, or in a narrow column as 1.23457E+11.
constexpr double shown_precision = 5e-6;

// 1 for a whole number, 0.1 for one decimal and so on, or 0 for more decimals than anyone rounds to.
double last_place_of(double value) {
  constexpr int most_decimals = 8;
  constexpr double noise = 1e-13;
  double scale = 1;
  for (int decimals = 0; decimals <= most_decimals; ++decimals, scale *= 10) {
    if (std::abs(value * scale - std::round(value * scale)) <= noise * std::abs(value * scale)) return 1 / scale;
  }
  return 0;
}

// How far rounding can take the sum of so many cells, in their last place: at worst, or by five standard deviations.
double rounding_of_sum(double count) { return std::min(count / 2, 5 * std::sqrt(count / 12)); }

}  // namespace

void RowGroup::add(std::span<const double> row, std::size_t place, bool has_label) {
  columns.resize(row.size());
  for (std::size_t k = 0; Column& column : columns) {
    const double value = row[k++];
    column = {.sum = column.sum + value, .least = std::min(column.least, value), .most = std::max(column.most, value)};
  }
  ++size;
  last_row = std::max(last_row, place);
  all_have_labels = all_have_labels && has_label;
}

void RowGroup::add(const RowGroup& other) {
  columns.resize(other.columns.size());
  for (std::size_t k = 0; Column& column : columns) {
    const auto& [sum, least, most, median] = other.columns[k++];
    column = {.sum = column.sum + sum, .least = std::min(column.least, least), .most = std::max(column.most, most)};
  }
  size += other.size;
  last_row = std::max(last_row, other.last_row);
  all_have_labels = all_have_labels && other.all_have_labels;
}

RowStatistics::RowStatistics(std::span<const std::vector<double>> rows) {
  for (std::size_t k = 0; k < rows.front().size(); ++k) {
    std::vector<double> values;
    for (const std::vector<double>& row : rows) {
      if (!std::isnan(row[k])) values.push_back(row[k]);
    }
    columns_.push_back(values.empty() ? Column{} : column_of(std::move(values)));
  }
}

RowStatistics::Column RowStatistics::column_of(std::vector<double> values) {
  Column column;
  for (const double value : values) column.last_place = std::min(column.last_place, last_place_of(value));
  constexpr double largest_whole_number = 0x1p53;
  std::int64_t divisor = 0;
  for (const double value : values) {
    const bool is_whole = std::abs(value) < largest_whole_number * column.last_place;
    divisor = std::gcd(divisor, is_whole ? std::llround(value / column.last_place) : 1);
  }
  column.step = column.last_place * static_cast<double>(divisor);
  const auto ranked = [&](std::ptrdiff_t rank) {
    std::ranges::nth_element(values, values.begin() + rank);
    return values[rank];
  };
  const std::ptrdiff_t quarter = std::ssize(values) / 4;
  const double upper_quartile = ranked(std::ssize(values) - 1 - quarter);
  column.interquartile_range = upper_quartile - ranked(quarter);
  return column;
}

std::optional<Agreement> RowStatistics::agreement(std::span<const double> row, Statistic statistic,
                                                  const RowGroup& group) const {
  if (group.size == 0 || statistic == Statistic::other) return std::nullopt;
  const auto count = static_cast<double>(group.size);
  Agreement found{.statistic = statistic};
  // Columns that are multiples of each other have the same chance, and count once.
  std::set<float> chances;
  for (std::size_t k = 0; k < row.size(); ++k) {
    const double value = row[k];
    if (std::isnan(value)) continue;
    const auto& [sum, least, most, median] = group.columns[k];
    const auto& [last_place, step, interquartile_range] = columns_[k];
    const double largest = std::max(-least, most);
    const double noise = shown_precision * std::max(largest, std::abs(value));
    double miss = std::abs(value - (statistic == Statistic::minimum   ? least
                                    : statistic == Statistic::maximum ? most
                                                                      : median));
    double rounding = 0;
    // The width of the interval over which a row of data might as well have fallen.
    double width = 0;
    if (statistic == Statistic::total) {
      miss = std::abs(value - sum);
      rounding = last_place * rounding_of_sum(count);
      // Data seldom lie far beyond all other data. Even in a heavy tail, the chance falls as the square.
      const double size = std::min(std::abs(sum), std::abs(value));
      if (largest > 0) width = std::max(largest, size * std::pow(size / largest, 2));
    } else if (statistic == Statistic::average) {
      constexpr double share_of_range = 5e-3;
      miss = std::abs(value - sum / count);
      rounding = last_place * rounding_of_sum(count) / count + share_of_range * (most - least);
      // People put a nominal scenario halfway between a low and a high one.
      if (std::abs(value - std::midpoint(least, most)) > noise + last_place / 2)
        width = std::min(most - least, interquartile_range);
    }
    const bool may_be_rounded = group.size > 1 && rounding + last_place_of(value) / 2 + noise >= miss;
    if (!(miss <= noise) && !may_be_rounded) return std::nullopt;
    found.is_exact = found.is_exact && miss <= noise;
    const double window = 2 * miss + std::max(step, noise);
    if (group.size > 1 && value != 0 && window < width) chances.insert(static_cast<float>(window / width));
  }
  for (const float chance : chances) found.chance *= chance;
  return found;
}

}  // namespace seawall
