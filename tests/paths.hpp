// Tiny models end at the first shortcut, so the other paths of a solve have to be forced.
#pragma once

#include "provers/prover.hpp"
#include "tasks/solve.hpp"

namespace seawall {

/// With these, nothing counts as small and every worker begins at once.
inline Parameters as_if_large() {
  Parameters parameters{.small_size = 0, .least_interior_size = 0};
  parameters.threads.delay = 0;
  parameters.master.kept_supplies = 0;
  parameters.benders.slow_master = parameters.lns.slow_master = parameters.relaxed_decisions.slow_master = 0;
  parameters.benders.least_turn = parameters.lns.least_turn = parameters.box_decision.first_turn = 1e-3;
  parameters.affine_rule.first_turn = parameters.policy_rule.first_turn = 0.01;
  return parameters;
}

struct Path {
  /// Only these may prove anything; all, if there are none.
  std::vector<std::string> provers{};
  bool is_large = false;
  bool only_ccg = false;
};

/// It gets the threads that it asks for, however few cores there are.
inline Result solve_on(const Model& model, Options options, const Path& path) {
  if (!path.provers.empty()) {
    for (const ProverEntry& prover : all_provers()) {
      if (std::ranges::count(path.provers, prover.name) == 0) options.without.emplace_back(prover.name);
    }
    options.without.insert(options.without.end(), {"long_search", "affine_rule", "sparse_rule", "least_squares_rule"});
  }
  Engine engine{.parameters = path.is_large ? as_if_large() : Parameters{}, .only_ccg = path.only_ccg};
  engine.parameters.threads.most = options.threads;
  return solve(ModelData::of(model), options, engine);
}

}  // namespace seawall
