#pragma once

#include <array>
#include <cstdint>
#include <stdexcept>

#include "mip/backend.hpp"

namespace seawall {

enum class Fault : std::uint8_t { fails, times_out, throws, claims_infeasible, claims_cutoff, relabels };
inline constexpr std::array all_faults{Fault::fails,         Fault::times_out, Fault::throws, Fault::claims_infeasible,
                                       Fault::claims_cutoff, Fault::relabels};

/// Answers wrongly in one call, or in all from that one on.
class FaultyBackend : public Backend {
 public:
  FaultyBackend(Fault fault, int call, bool for_good = false) : fault_(fault), calls_left_(call), for_good_(for_good) {}

  Solution solve(const Program& program, const Request& request, const Settings& settings) override {
    --calls_left_;
    if (calls_left_ > 0 || (calls_left_ < 0 && !for_good_)) return honest_->solve(program, request, settings);
    if (fault_ == Fault::throws) throw std::runtime_error("the licence is gone");
    if (fault_ == Fault::times_out) return {.outcome = Outcome::stopped};
    if (fault_ == Fault::claims_infeasible)
      return {.outcome = Outcome::infeasible, .bound = infinity, .iterations = 1'000'000};
    if (fault_ == Fault::claims_cutoff) return {.outcome = Outcome::infeasible, .bound = request.cutoff};
    Solution solution = honest_->solve(program, request, settings);
    solution.outcome = fault_ == Fault::relabels ? Outcome::infeasible : Outcome::failed;
    return solution;
  }

  [[nodiscard]] bool has_struck() const { return calls_left_ <= 0; }

 private:
  std::shared_ptr<Backend> honest_ = make_highs();
  Fault fault_;
  int calls_left_;
  bool for_good_;
};

}  // namespace seawall
