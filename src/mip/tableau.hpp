// The dual simplex method on a dense tableau. A small LP that is solved again and again takes a few pivots each time,
// and a general solver spends ten times as long on setting out. Nothing rests on its arithmetic: see certificate.hpp.
#pragma once

#include <optional>
#include <span>

#include "mip/backend.hpp"
#include "mip/tableau_entries.hpp"

namespace seawall {

class Tableau {
 public:
  static bool fits(std::size_t rows, std::size_t columns);

  explicit Tableau(const Program& lp);

  /// For an LP with the first one's matrix. The outcome is `solved`, `infeasible` or `failed`. If it is infeasible, the
  /// duals are the multipliers that show it.
  Solution solve(const Program& lp);
  /// For an LP that differs from the last one solved only in the bounds of these variables. The tableau stays as it
  /// was. It fails after a few dozen pivots.
  Solution solve_nearby(const Program& lp, std::span<const int> changed);

 private:
  /// The basic ones, or the others. The variables are the LP's columns, and then the sum of each row's terms.
  struct Variables {
    Variables(std::size_t first, std::size_t count);
    void load_bounds(std::size_t place, const Program& lp);

    std::vector<std::size_t> numbers;
    std::vector<double> lower;
    std::vector<double> upper;
    std::vector<double> values;
  };

  struct State {
    Variables basic;
    Variables nonbasic;
    std::vector<double> reduced_costs;
  };

  void load_costs(const Program& lp);
  bool place_nonbasic(std::size_t column);
  bool place_nonbasics();
  Solution iterate(std::size_t most_pivots, bool is_nearby);
  std::optional<std::size_t> leaving_row(bool is_nearby);
  [[nodiscard]] std::size_t steepest_row() const;
  std::optional<std::size_t> entering_column(std::size_t row, const std::vector<double>& rates);
  void pivot(std::size_t row, std::size_t column, const std::vector<double>& rates, bool is_nearby);
  [[nodiscard]] double miss(std::size_t row) const;
  [[nodiscard]] Solution optimum() const;
  [[nodiscard]] Solution ray(std::size_t row, const std::vector<double>& rates) const;

  TableauEntries entries_;
  std::vector<double> costs_;
  State now_;
  /// These only keep their memory.
  State saved_;
  std::vector<double> sizes_;
  std::vector<double> ratios_;
};

}  // namespace seawall
