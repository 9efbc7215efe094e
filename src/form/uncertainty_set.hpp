// The part of the set that one row sees. In a large static model that is a small part.
#pragma once

#include <optional>
#include <vector>

#include "form/form.hpp"

namespace seawall {

/// The values that some u can take together.
struct Projection {
  /// Those asked for, and those that had to stay with them, in rising order.
  std::vector<int> u{};
  /// In these u and in x. None is implied by the bounds.
  std::vector<Row> rows{};
  /// Without the axes that rest.
  std::vector<Ball> balls{};
  /// The numbers of all rows of the set that hold these u. Those of the balls follow the linear ones.
  std::vector<int> touched{};
};

class UncertaintySet {
 public:
  explicit UncertaintySet(const Form& form);

  /// Every other u is left at its nominal value, which loses nothing. The work grows with the projection alone.
  [[nodiscard]] Projection onto(std::vector<int> columns) const;
  /// The bound at which the u leaves most room in every row, if there is one.
  [[nodiscard]] std::optional<double> nominal(int column) const { return nominal_[column]; }
  /// The centre, for a u that is one axis of a ball, and is in nothing else. That axis rests where nothing sees it.
  [[nodiscard]] std::optional<double> rest(int column) const;
  /// Whether an ellipsoid keeps the u within its bounds.
  [[nodiscard]] bool needs_no_bounds(int column) const { return needs_no_bounds_[column]; }
  /// Whether a function with such slopes in this u is least where the u is nominal.
  [[nodiscard]] bool is_harmless(int column, Interval slopes) const;
  [[nodiscard]] const Form& form() const { return *form_; }

 private:
  struct Entry {
    int row;
    double coefficient;
  };

  struct Place {
    int ball;
    /// The axis that is this u alone, if it can rest.
    std::optional<int> axis{};
  };

  void add_balls();
  [[nodiscard]] Ball part_of_ball(int number, const std::vector<int>& axes) const;

  const Form* form_;
  std::vector<std::optional<double>> nominal_;
  std::vector<std::vector<Entry>> entries_;
  /// Each row, with all u that have nominal values at those.
  std::vector<Bilinear> at_nominal_;
  /// For each u, the balls that hold it.
  std::vector<std::vector<Place>> places_;
  /// For each ball, the axes that cannot rest.
  std::vector<std::vector<int>> restless_;
  std::vector<bool> needs_no_bounds_;
};

/// Whether, for every x, a linear function has the same least value over the projection as over its relaxation.
bool has_exact_relaxation(const Form& form, const Projection& projection);

}  // namespace seawall
