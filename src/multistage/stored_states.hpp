// A period's states in the model's own terms, as a policy and a checkpoint keep them.
#pragma once

#include "multistage/multistage_form.hpp"

namespace seawall {

/// Without costs.
CostToGo stored_states(const MultistageForm& stages, int period, const std::vector<Linear>& sums,
                       const std::vector<Point>& points, const ModelData& model);

/// What the form's cost of the period charges for each of its responses. Scaling and pricing out may have moved costs
/// between the periods, so these belong with any cost-to-go of the form.
Values prices_of(const MultistageForm& stages, int period, const ModelData& model);

/// The points of that period among the stored ones. None if they are of other states.
std::vector<Point> restored_states(const std::vector<CostToGo>& stored, const MultistageForm& stages, int period,
                                   const std::vector<Linear>& sums, const ModelData& model);

}  // namespace seawall
