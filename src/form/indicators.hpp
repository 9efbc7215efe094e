#pragma once

#include "form/form.hpp"

namespace seawall {

/// Adds the model's indicator rows to a form that has its other rows and is not yet scaled. Each gets the least big-M
/// that those rows and the bounds allow. Throws InputError where they allow none.
void add_indicator_rows(Form& form, const ModelData& model);

}  // namespace seawall
