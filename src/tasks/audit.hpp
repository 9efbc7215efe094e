// Checks a result against the model as its author wrote it. Nothing here knows of forms, scaling or presolve.
#pragma once

#include <optional>
#include <string>

#include "model/model_data.hpp"
#include "seawall/result.hpp"

namespace seawall {

struct Audit {
  struct Fault {
    /// Names the row or the variable.
    std::string words;
    int line = 0;
  };

  /// The largest miss of any row or bound by the values shown, those of the candidate too. Empty if there are none.
  std::optional<double> violation{};
  /// The objective at the proven values. Empty unless all of them are shown.
  std::optional<double> objective{};
  /// The first miss of the proven values that is beyond the tolerance.
  std::optional<Fault> fault{};
};

/// The stages before `first_found` were given by the user, so a miss of theirs is no fault of the result.
Audit audit(const ModelData& model, const Result& result, Stage first_found = Stage::first_stage);
/// Whether the scenario lies in a set that does not depend on the decision.
bool is_member(const ModelData& model, const Values& scenario);

}  // namespace seawall
