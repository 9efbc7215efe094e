// The worst expectation of the best decision or of a given one, with the best response to each scenario.
#pragma once

#include "model/worst_expectation.hpp"
#include "seawall/options.hpp"
#include "transforms/expectation.hpp"

namespace seawall {

// The variant is the expectation's static one, with any further rows on the probabilities.

Result solve_expectation(const Expectation& expectation, const ModelData& variant, const Options& options);
Result evaluate_expectation(const Expectation& expectation, const ModelData& variant, const Values& decision,
                            const Options& options);

/// For a model that keeps its own variables. The labels are those that its distributions show.
std::shared_ptr<const WorstExpectation> over_list(Expectation expectation, ModelData variant,
                                                  std::vector<std::string> labels);

}  // namespace seawall
