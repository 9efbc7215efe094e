// From what a user says of the distributions to the model of their worst expectation.
#pragma once

#include "model/worst_expectation.hpp"

namespace seawall {

/// As `Model::expectation`. A column of the samples or of the mean may also name one of these sums of uncertain
/// variables, which then stands for the variables in it.
Model expectation_of(const Model& model, const Ambiguity& ambiguity, const NameMap<Linear>& sums = {});

/// Throws InputError for a model of an expectation.
void demand_worst_case(const Model& model, std::string_view task);
/// Throws InputError for options that an expectation does not take.
void check_for_expectation(const Options& options);

}  // namespace seawall
