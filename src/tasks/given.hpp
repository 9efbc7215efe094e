// Values that a user gives: a decision or a scenario.
#pragma once

#include <optional>

#include "form/form.hpp"
#include "model/model_data.hpp"

namespace seawall {

/// Files hold rounded numbers, so what a user gives is checked less strictly than what the solver finds.
inline constexpr double given_tolerance = 1e-6;

/// Puts them into the point, each whole and within its bounds if it nearly is. Throws InputError for a name that is
/// unknown, or missing.
void read_stage(const ModelData& model, const Values& values, Stage stage, Point& point);

/// Throws InputError for a name that the model lacks, or a value that is not finite. It may be incomplete.
void check_scenario(const ModelData& model, const Values& scenario);

/// What the point breaks among the columns' domains and the rows, in words.
std::optional<std::string> fault(const ModelData& model, const Box& box, const std::vector<int>& columns,
                                 const std::vector<Row>& rows, const Point& point);

}  // namespace seawall
