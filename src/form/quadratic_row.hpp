// A quadratic row of the set or of the planner, and the cone that it describes.
#pragma once

#include "form/squares.hpp"
#include "model/model_data.hpp"

namespace seawall {

/// The sum of the squares of the axes is at most `first * second`, and neither of those is negative.
struct Cone {
  std::vector<Linear> axes{};
  /// For a convex quadratic the second is 1, and the first may hold a product with an uncertain variable.
  Bilinear first{};
  Linear second = 1;
  /// If not, the two are the same.
  bool is_rotated = true;
};

inline bool is_of_two_u(const ModelData& model, const Product& term) {
  return model.stage(term.left) == Stage::uncertain && model.stage(term.right) == Stage::uncertain;
}

/// Whether a row of the planner has a product whose factors are both uncertain or both not, and both free to move.
bool is_conic(const ModelData& model, const ModelRow& row);
bool has_cones(const ModelData& model);
/// Whether a continuous u multiplies a continuous y, which a row can hold only as part of a cone.
bool multiplies_continuous_y(const ModelData& model, const Bilinear& body);

/// The row as `squares <= room`.
class QuadraticRow {
 public:
  /// Throws InputError, naming a product, unless the row is convex or may be a cone.
  QuadraticRow(const ModelData& model, const ModelRow& row);

  /// Throws InputError, naming a product, unless the row is convex given the bounds and the linear rows.
  [[nodiscard]] Cone cone() const;

  Squares squares;
  Bilinear room;

 private:
  [[noreturn]] void refuse(const Product& term, const std::string& fault) const;
  [[noreturn]] void refuse_as_not_convex() const;
  [[nodiscard]] double sign_of_radius(const std::vector<Linear>& terms, double constant_axis) const;

  const ModelData* model_;
  const ModelRow* row_;
};

}  // namespace seawall
