// Runs a policy, one period after the other. It is shown each period's u only when that period has come.
#pragma once

#include <memory>

#include "mip/solver.hpp"
#include "model/model_data.hpp"

namespace seawall {

class PolicyRun {
 public:
  /// Throws InputError if the policy does not fit the model, or would see the future in it.
  static std::unique_ptr<PolicyRun> of(const ModelData& model, const Policy& policy, Solver& solver);

  PolicyRun() = default;
  PolicyRun(const PolicyRun&) = delete;
  PolicyRun& operator=(const PolicyRun&) = delete;
  virtual ~PolicyRun() = default;

  /// The point, in the model's units, holds all of the earlier periods and this one's u. It gets the period's
  /// responses. False if the policy has none.
  virtual bool respond(int period, Point& point) = 0;

  /// The u that the policy looks at.
  std::set<int> causes;
};

}  // namespace seawall
