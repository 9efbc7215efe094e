// Another model that is solved in place of the user's, with the way there and the way back.
#pragma once

#include <functional>
#include <optional>

#include "form/fit.hpp"
#include "model/model_data.hpp"
#include "seawall/options.hpp"

namespace seawall {

struct Transform {
  /// The worst case of a decision on some model. It gets little time, unless the transform is thorough.
  using Evaluate = std::function<Result(const ModelData&, const Values& decision)>;

  ModelData variant;
  /// Whether the variant's bound holds for the model, or its guarantee, or both.
  Fit fit;
  /// Puts the options and a given decision, which may be empty, in the variant's terms.
  std::function<void(Options&, Values& decision)> there = [](Options&, Values&) {};
  /// Puts the values of a result in the model's terms. An exact transform must have it, since the audit follows.
  std::function<void(Result&, const Evaluate&)> back{};
  /// What the progress says meanwhile.
  const char* activity = "completing the result";
  /// Whether the way back may take all the time that is left, since the result is incomplete without it.
  bool is_thorough = false;
};

// Each refers to the model, which must outlast it. The exact ones are empty where they do not apply.

/// Exact. A u with a nominal value gives way to the deviations that define it, so the set shows its structure.
std::optional<Transform> substitute_deviations(const ModelData& model);
/// Exact. An ellipsoid that moves with the decision becomes a fixed one.
std::optional<Transform> fix_balls(const ModelData& model);
/// Exact. Products with an integer decision leave the objective.
std::optional<Transform> linearise_products(const ModelData& model);
/// Exact. Uncertain prices beside other u leave the objective, and their dual joins the recourse.
std::optional<Transform> dualise_prices(const ModelData& model);

/// The model after the first three, for a task that brings no values back.
ModelData without_nonconvex_terms(const ModelData& model);

/// Corollary 4, a relaxation: the planner picks these uncertain variables.
Transform split(const ModelData& model, const std::vector<int>& columns);

}  // namespace seawall
