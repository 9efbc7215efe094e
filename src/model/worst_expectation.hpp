// What a model from `Model::expectation` answers with. Its results are in the terms of the model that it was made from.
#pragma once

#include <memory>

#include "model/model_data.hpp"

namespace seawall {

class WorstExpectation {
 public:
  /// Null for an ordinary model.
  static const WorstExpectation* of(const Model& model) { return model.expectation_.get(); }
  static Model attached(Model model, std::shared_ptr<const WorstExpectation> expectation) {
    model.expectation_ = std::move(expectation);
    return model;
  }

  WorstExpectation(const WorstExpectation&) = delete;
  WorstExpectation& operator=(const WorstExpectation&) = delete;
  virtual ~WorstExpectation() = default;

  [[nodiscard]] virtual Result solve(const Options& options) const = 0;
  [[nodiscard]] virtual Result evaluate(const Values& decision, const Options& options) const = 0;
  /// An ordinary robust model with the same optimum, whose first variables are the decision.
  [[nodiscard]] virtual const ModelData& variant() const = 0;
  /// The mean of the samples, or the one that was given.
  [[nodiscard]] virtual Values mean() const = 0;
  /// The ambiguity set, for people.
  [[nodiscard]] virtual std::string in_words() const = 0;

 protected:
  WorstExpectation() = default;
};

/// The model itself, or the variant of its expectation.
inline const ModelData& robust_form_of(const Model& model) {
  const WorstExpectation* expectation = WorstExpectation::of(model);
  return expectation != nullptr ? expectation->variant() : ModelData::of(model);
}

}  // namespace seawall
