// The workers of a model with more than two stages, and what they share.
#pragma once

#include <functional>
#include <memory>

#include "engine/worker_interface.hpp"
#include "multistage/paths.hpp"
#include "multistage/policy_board.hpp"

namespace seawall {

/// Solves a static model, within a budget of effort.
using SolveStatic = std::function<Result(const ModelData&, double budget)>;

struct Multistage {
  const ModelData& model;
  const MultistageForm& stages;
  Solver& solver;
  PolicyBoard board;
  Paths paths;
  SolveStatic solve_static;
  /// For the tree to take up.
  std::vector<Point> new_paths{};
  /// The tree's last decision, with the responses on its costliest path. Empty if it has none.
  Point proposal{};
  /// Whether only the end of the time limit is left, which goes to guarantees.
  bool is_ending = false;
  /// A checkpoint keeps these two.
  std::vector<Point> paths_of_tree{};
  MultistageState kept{};
  /// Set by a worker that shows the model to be infeasible or unbounded.
  std::optional<Status> status{};
};

/// Null where the worker does not apply.
using MakeMultistageWorker = std::unique_ptr<Worker>(Multistage& space);

MakeMultistageWorker make_rule_on_past, make_rule_for_proposal, make_growing_tree, make_complete_tree,
    make_dual_dynamic;

}  // namespace seawall
