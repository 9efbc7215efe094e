// An integer decision times another variable in the objective, such as a price times a sale. With the integer in binary
// digits, McCormick's rows state each product exactly. They need bounds on both factors.
#pragma once

#include <map>
#include <optional>

#include "model/model_data.hpp"
#include "seawall/result.hpp"

namespace seawall {

/// Removes those products from the objective's, and returns them. A product of two variables that are both squared
/// belongs to a quadratic cost, and stays.
std::vector<Product> take_integer_products(const ModelData& model, std::vector<Product>& products);

class IntegerProducts {
 public:
  /// Empty if the objective has none. Throws InputError if a factor has no bounds, given or implied by the rows.
  static std::optional<IntegerProducts> of(const ModelData& model);

  /// The same model with linear rows in their place. Its first columns are the model's own.
  [[nodiscard]] const ModelData& variant() const { return variant_; }
  /// With the values of the digits.
  [[nodiscard]] Values decision_in_variant(Values decision) const;

 private:
  ModelData variant_;
  /// For each integer that is no binary, its lower bound plus its digits, least first.
  std::map<int, Linear> expansions_;
};

}  // namespace seawall
