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
  /// The numbers of all rows of the set that hold these u.
  std::vector<int> touched{};
};

class UncertaintySet {
 public:
  explicit UncertaintySet(const Form& form);

  /// Every other u is left at its nominal value, which loses nothing. The work grows with the projection alone.
  [[nodiscard]] Projection onto(std::vector<int> columns) const;
  /// The bound at which the u leaves most room in every row, if there is one.
  [[nodiscard]] std::optional<double> nominal(int column) const { return nominal_[column]; }
  /// Whether a function with such slopes in this u is least where the u is nominal.
  [[nodiscard]] bool is_harmless(int column, Interval slopes) const;
  [[nodiscard]] const Form& form() const { return *form_; }

 private:
  struct Entry {
    int row;
    double coefficient;
  };

  const Form* form_;
  std::vector<std::optional<double>> nominal_;
  std::vector<std::vector<Entry>> entries_;
  /// Each row, with all u that have nominal values at those.
  std::vector<Bilinear> at_nominal_;
};

/// Whether, for every x, a linear function has the same least value over the projection as over its relaxation.
bool has_exact_relaxation(const Form& form, const Projection& projection);

}  // namespace seawall
