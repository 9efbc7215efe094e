// A second loop on a second thread. It takes over the affine rule and the decision against the box, while the first
// leans on Benders cuts where they suit. The two share only what is proven, and either may end the solve.
#pragma once

#include <mutex>

#include "mip/background.hpp"
#include "run/run.hpp"

namespace seawall {

enum class LoopRole : std::uint8_t { alone, leader, rival };

class Loop;

class Rival {
 public:
  /// `run` and `solver` are the leader's.
  Rival(const Form& form, Run& run, const Solver& solver, std::vector<std::string> provers);
  Rival(const Rival&) = delete;
  Rival& operator=(const Rival&) = delete;
  ~Rival();

  /// False on one thread, and where a solve is small or counts its iterations.
  [[nodiscard]] bool has_begun() const { return thread_ && thread_->has_begun(); }
  /// Runs the leader's loop, which ends as `optimal` once the two have closed the gap.
  Status race(const std::function<Status()>& leaders_loop);

 private:
  void iterate(Solver& solver);
  bool overtakes_leader();
  void keep_in_step(const Loop& loop);

  const Form* form_;
  Run* leader_;
  const Solver* leaders_solver_;
  std::vector<std::string> provers_;
  /// Only the second thread touches it.
  std::optional<Run> run_;
  /// Only the first does: whether it has taken a bound from the rival, and whether that closed the gap.
  bool has_led_ = false;
  bool has_won_ = false;

  std::mutex guard_;
  ProvenBounds shared_;
  /// What the rival's MIP solver got wrong.
  std::string fault_;

  std::optional<Background> thread_;
};

}  // namespace seawall
