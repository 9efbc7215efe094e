// A second run of the same model on a second thread. The two share only what is proven, and either may end the solve.
#pragma once

#include <atomic>
#include <mutex>

#include "mip/background.hpp"
#include "run/run.hpp"

namespace seawall {

class Rival {
 public:
  using Work = std::function<void(Run& run, Solver& solver)>;

  /// `run` and `solver` are the leader's. The work gets its own, and what it reads must outlast the rival.
  Rival(Run& run, const Solver& solver, Work work);
  Rival(const Rival&) = delete;
  Rival& operator=(const Rival&) = delete;
  ~Rival();

  /// False on one thread, and where a solve counts its iterations.
  [[nodiscard]] bool has_begun() const { return thread_ && thread_->has_begun(); }
  /// For work that shares more than its bounds. A fault of its MIP solver, or its lack of memory, is then always the
  /// leader's too.
  void rely_on_it() { is_relied_on_ = shares_work_ = true; }
  /// Runs the leader's work, which ends as `optimal` once the two have closed the gap.
  std::optional<Status> race(const std::function<std::optional<Status>()>& leaders_work);

 private:
  void compete(const Work& work, Solver& solver);
  void hold_against_rival(std::optional<Status> found);
  bool overtakes_leader();

  Run* leader_;
  /// Only the second thread touches it.
  std::optional<Run> run_;
  /// Only the first does: whether it has taken anything from the rival, and whether that closed the gap.
  bool is_relied_on_ = false;
  bool has_won_ = false;
  bool shares_work_ = false;

  std::mutex guard_;
  ProvenBounds shared_;
  /// What the rival's MIP solver got wrong.
  std::string fault_;
  std::atomic<bool> is_out_of_memory_ = false;

  std::optional<Background> thread_;
};

}  // namespace seawall
