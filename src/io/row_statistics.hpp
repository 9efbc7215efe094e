// Whether a row of numbers is a statistic of some other rows, and how easily that could happen by chance.
#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "io/row_labels.hpp"
#include "seawall/expression.hpp"

namespace seawall {

/// Some rows, column by column.
struct RowGroup {
  struct Column {
    double sum = 0;
    double least = infinity;
    double most = -infinity;
    /// Adding rows does not keep it up.
    double median = NAN;
  };

  void add(std::span<const double> row, std::size_t place, bool has_label);
  void add(const RowGroup& other);

  std::vector<Column> columns;
  std::size_t size = 0;
  std::size_t last_row = 0;
  bool all_have_labels = true;
};

struct Agreement {
  Statistic statistic;
  /// Roughly how often a row of data would agree as closely. It is 1 where agreement says nothing, as among 0s and 1s.
  double chance = 1;
  /// Whether it needs no allowance for cells that are shown rounded.
  bool is_exact = true;
};

class RowStatistics {
 public:
  /// Of the whole table, which has at least one row.
  explicit RowStatistics(std::span<const std::vector<double>> rows);

  /// Empty unless each number of the row is that statistic of the group, as far as rounding lets one tell. A NaN stands
  /// for a blank cell.
  [[nodiscard]] std::optional<Agreement> agreement(std::span<const double> row, Statistic statistic,
                                                   const RowGroup& group) const;

 private:
  struct Column {
    /// The last decimal place that is shown, or 0 if none was rounded.
    double last_place = 1;
    /// The greatest common divisor.
    double step = 0;
    double interquartile_range = 0;
  };

  static Column column_of(std::vector<double> values);

  std::vector<Column> columns_;
};

}  // namespace seawall
