// The best affine policy, as a static model. Over an ellipsoid that model is exact for the policy, in any dimension.
#pragma once

#include <map>
#include <optional>
#include <set>

#include "model/model_data.hpp"

namespace seawall {

/// A restriction whose first columns are the model's own, with each y as the policy's constant. A y that is integer,
/// or multiplies u, is constant.
class AffineModel {
 public:
  /// With the u that each y may follow.
  AffineModel(const ModelData& model, const std::map<int, std::set<int>>& causes);

  /// From a decision of the variant: each x and y of the model, in terms of its u.
  [[nodiscard]] Binding rules_in(const Values& decision) const;

  ModelData variant;

 private:
  void follow(Bilinear& body) const;

  std::size_t columns_;
  /// For each y, its u times their gains.
  std::map<int, std::vector<Product>> gains_;
};

/// Each y follows every u that the planner's rows hold. Empty if the policy would have too many coefficients.
std::optional<ModelData> affine_model(const ModelData& model);

}  // namespace seawall
