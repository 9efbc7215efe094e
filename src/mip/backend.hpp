// What a MIP solver must do for us: solve a program once, and report. Checking and retrying live in Solver.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "mip/program.hpp"
#include "mip/tolerances.hpp"
#include "seawall/error.hpp"

namespace seawall {

/// A back end's own record of an LP's last basis. Empty when there is none.
struct Basis {
  std::vector<std::uint8_t> columns{};
  std::vector<std::uint8_t> rows{};
};

/// What the caller needs of a solve.
struct Request {
  /// Either gap is enough to end a MIP.
  double absolute_gap = 0;
  double relative_gap = 0;
  /// Points with an objective of this or more are of no interest.
  double cutoff = infinity;
  /// A proof will rest on the bound, or on `infeasible`.
  bool decisive = false;
  /// The solve goes on past its budget until it has a point, or has long failed to find any.
  bool needs_point = false;
  /// An earlier answer to this program contradicted what is known.
  bool doubted = false;
  /// Good points may be hard to find, so the back end's costlier heuristics are worth their time.
  bool heuristics = false;
  /// A few integers matter far more than the others, so strong branching is worth its time.
  bool strong_branching = false;
  /// Nothing is known of what suits the program, so the back end keeps its own habits.
  bool untuned = false;
  /// The LP is large and degenerate, and any optimal point will do.
  bool interior = false;
  /// The basis of a like LP, perhaps with fewer rows and columns, to start from. A hint: it need not fit.
  const Basis* basis = nullptr;
};

/// How to go about one attempt.
struct Settings {
  bool presolve = true;
  double tolerance = tolerance::solver;
  double seconds = infinity;
  /// The budget, as effort and as simplex iterations. A back end that cannot count those takes the effort for seconds.
  double effort = infinity;
  double iterations = infinity;
  int threads = 1;
  /// Called often, on the thread that called `solve`. Once it returns false, the solve ends as `stopped`.
  std::function<bool()> keep_going{};
};

enum class Outcome : std::uint8_t {
  solved,      ///< `values` is optimal to within the gap.
  infeasible,  ///< No point is feasible and beats the cutoff.
  unbounded,   ///< From a back end, this may also mean infeasible.
  stopped,     ///< `bound` holds, and `values` is feasible unless it is empty.
  failed,
};

struct Solution {
  [[nodiscard]] bool solved() const { return outcome == Outcome::solved; }

  Outcome outcome = Outcome::failed;
  /// The objective at `values`.
  double objective = infinity;
  /// No feasible point has a lower objective.
  double bound = -infinity;
  /// Of the simplex method: unlike time, the same on every run.
  std::int64_t iterations = 0;
  Point values{};
  /// For each row, the objective's rise per unit that the row is tightened. For a MIP, with the integers fixed.
  std::vector<double> duals{};
  Basis basis{};
};

using SolverOptions = std::map<std::string, std::string>;

class Backend {
 public:
  Backend() = default;
  Backend(const Backend&) = delete;
  Backend& operator=(const Backend&) = delete;
  virtual ~Backend() = default;

  /// If not, it is given only linear programs.
  [[nodiscard]] virtual bool solves_nonconvex() const { return false; }
  /// The program has at least one column. To throw is to fail, but std::bad_alloc ends the task.
  virtual Solution solve(const Program& program, const Request& request, const Settings& settings) = 0;
  /// A back end for a run of LPs with one matrix, which it keeps loaded. Without one, each is solved afresh.
  virtual std::shared_ptr<Backend> keeper() { return nullptr; }
  /// Whether this keeper also takes an LP that has gained rows or columns, and goes on from its last basis.
  [[nodiscard]] virtual bool may_grow() const { return false; }
  /// One like it that another thread may use meanwhile. Without one, a solve stays on one thread.
  virtual std::shared_ptr<Backend> twin() { return nullptr; }
  /// The same back end with the user's options. Throws InputError for one that it lacks, or that could break a bound.
  virtual std::shared_ptr<Backend> with_options(const SolverOptions& /*options*/) {
    throw InputError("this back end takes no solver options; leave them out");
  }
};

std::shared_ptr<Backend> make_highs();

}  // namespace seawall
