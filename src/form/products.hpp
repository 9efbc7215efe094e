// Which products can be solved exactly. Each refusal names the row, the term and the cure.
#pragma once

#include "form/form.hpp"

namespace seawall {

/// Refuses what no method takes.
void check_products(const Form& form, const ModelData& model);

/// Refuses what C&CG cannot take: a product that it would have to make linear, and cannot.
void check_products_for_ccg(const Form& form, const ModelData& model);

}  // namespace seawall
