// The dense matrix of a tableau. A pivot either changes all of it, or is only noted, as in the product form of the
// inverse. A few noted pivots cost far less, and can be taken back.
#pragma once

#include <vector>

#include "mip/program.hpp"

namespace seawall {

class TableauEntries {
 public:
  /// With the sum of each row's terms in the basis.
  explicit TableauEntries(const Program& lp);

  /// How the row's basic variable moves with each nonbasic one. It holds until the next call.
  const std::vector<double>& row(std::size_t row);
  /// How each basic variable moves with the column's nonbasic one. It holds until the next call.
  const std::vector<double>& column(std::size_t column);
  /// As they were before any pivot was noted.
  [[nodiscard]] const std::vector<std::vector<double>>& columns() const { return columns_; }

  /// On the row and the column that were asked for last.
  void pivot(std::size_t row, std::size_t column, bool only_note);
  void take_back_noted() { noted_ = 0; }

 private:
  /// It clears its row and column, and then takes away the product of these two.
  struct Pivot {
    std::size_t row = 0;
    std::size_t column = 0;
    std::vector<double> of_rows{};
    std::vector<double> of_columns{};
  };

  std::vector<std::vector<double>> columns_;
  /// The first `noted_` count. The others keep their memory.
  std::vector<Pivot> pivots_;
  std::size_t noted_ = 0;
  std::vector<double> row_;
  std::vector<double> column_;
};

inline void add_multiple(std::vector<double>& sum, const std::vector<double>& other, double factor) {
  if (factor == 0) return;
  for (std::size_t k = 0; k < sum.size(); ++k) sum[k] += factor * other[k];
}

}  // namespace seawall
