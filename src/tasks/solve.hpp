#pragma once

#include <memory>

#include "engine/checkpoint.hpp"
#include "mip/solver.hpp"
#include "model/model_data.hpp"
#include "seawall/options.hpp"
#include "seawall/result.hpp"
#include "tuning/parameters.hpp"
#include "tuning/statistics.hpp"

namespace seawall {

/// What a solve runs on. Users get the defaults. Tests change them to reach every path with tiny models, and the
/// bounds to leave out what they do not need.
struct Engine {
  Parameters parameters{};
  /// For a step: those of the solve that it belongs to.
  std::shared_ptr<Statistics> statistics{};
  bool explains = true;
  /// Ends, as `approximate`, with the bound of the mappings.
  bool only_mappings = false;
  /// Whatever the model is, and with nothing dualised.
  bool only_ccg = false;
  Relay relay{};
  /// Gets each scenario of the last master over a fixed set, in the terms of the model that was solved.
  std::function<void(Values)> take_scenario{};
  /// If it is given, the solve's effort is charged to this solver.
  Solver* payer = nullptr;
};

Result solve(const ModelData& model, const Options& options, Engine engine = {});
/// Of the engine, only the parameters, the statistics and the relay's effort count.
Result evaluate(const ModelData& model, const Values& decision, const Options& options, const Engine& engine = {});

}  // namespace seawall
