// Prices that share a budget with other uncertain variables, such as demands. The worst case is concave in the prices
// and convex in the others, so it lies at no vertex, and max and min cannot be swapped.
//
// Let an integer say how much of the budget goes to the prices, in steps. Nothing continuous then ties them to the
// others, and they can be dualised. Those scenarios are a part of the set. With one step more for the prices, they
// cover it.
#pragma once

#include <optional>

#include "form/fit.hpp"
#include "form/form.hpp"
#include "model/model_data.hpp"

namespace seawall {

class TiedPrices {
 public:
  /// Empty unless the recourse is an LP, the set is fixed, linear and bounded, no price is itself in a row of the
  /// recourse, and only inequalities tie the prices to what is. The model must outlast it.
  static std::optional<TiedPrices> of(const ModelData& model);

  /// With at most about so many steps in each shared row. A relaxation has a part of the set, and a restriction more
  /// than all of it. The first columns are the model's own.
  [[nodiscard]] ModelData in_steps(int steps, Fit fit) const;

 private:
  /// `prices + others <= limit`. No member of the set needs the others to be allowed more, or less, than `allowance`.
  struct SharedRow {
    int source;
    Linear prices;
    Linear others;
    double limit;
    Interval allowance;
  };

  explicit TiedPrices(const ModelData& model) : model_(&model) {}
  bool share(const Row& row, const std::vector<bool>& is_price, const Box& box);

  const ModelData* model_;
  std::vector<SharedRow> shared_;
};

/// What a result's `algorithm` then ends with.
inline constexpr const char* budget_in_steps = ", and their share of the budget in steps";

}  // namespace seawall
