// Under a full covariance each decision multiplies every u, and an envelope for each product would be vast.
#pragma once

#include "form/form.hpp"

namespace seawall {

/// Where an x or a y multiplies many u in one row or in the cost, it gets one new u in their place, which has the range
/// of their sum and no other tie to them. That is a relaxation of w_R, and the new columns are not the model's.
Form with_products_gathered(Form form);

}  // namespace seawall
