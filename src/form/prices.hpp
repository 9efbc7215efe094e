// Uncertain prices: continuous u that multiply a continuous y in the objective. Whatever the other u are, max over the
// prices and min over an LP recourse may be swapped. The dual of that max then joins the recourse.
#pragma once

#include <optional>

#include "form/form.hpp"
#include "model/model_data.hpp"

namespace seawall {

/// Those u, and the continuous u that the set ties to them.
std::vector<int> price_columns(const Form& form);
/// One of them that is in a row with y, which rules the swap out.
std::optional<int> price_in_rows(const Form& form);

/// The model with no price in its objective, and with more recourse variables. Empty if it has no prices, if they
/// cannot be dualised, or if it is static and needs no such step. A curved model takes it in its linear variants.
std::optional<ModelData> with_prices_dualised(const ModelData& model);

/// What a result's `algorithm` then ends with.
inline constexpr const char* prices_dualised = ", with the prices dualised";

/// The model in which only the prices are uncertain. Every other u has its value in the scenario.
ModelData with_only_prices(const ModelData& model, const Values& scenario);

}  // namespace seawall
