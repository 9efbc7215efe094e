#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "seawall/expression.hpp"
#include "seawall/result.hpp"

namespace seawall {

/// Where a solve stands. `bound` and `objective` mean what they do in a Result.
struct Progress {
  int iteration = 0;
  /// True once for each iteration, at its end. The other calls are signs of life.
  bool iteration_ended = false;
  std::string activity;
  std::optional<double> bound;
  std::optional<double> objective;
  double seconds = 0;
  /// The value of the candidate, while there is one. It is not proven.
  std::optional<double> candidate{};
};

enum class Method : std::uint8_t {
  exact,
  /// Section 5.2 of the paper, for integer recourse: both bounds are proven, but they need not meet.
  approximate,
  /// The paper's subproblems as printed, for replication and teaching. Its bounds hold only if `big_m` is large enough.
  textbook,
  /// Only the best affine decision rule, with its guarantee and a bound. The result has the rule as its policy.
  affine,
};

/// How the nested algorithms for integer recourse begin. It changes the time that they take, never the answer.
enum class Start : std::uint8_t {
  joint,      ///< One inner loop settles feasibility and cost together, from an empty list of responses.
  empty,      ///< ISF and then ISO, each from an empty list.
  handed,     ///< ISO goes on from ISF's list.
  inherited,  ///< As `joint`, from the list of the last decision.
  relaxed,    ///< As `joint`, after the master has collected the cuts of the relaxed recourse.
};

/// An insight about the worst case: equations such as `u == 0.5 + 0.2 * x`, each of which fixes one uncertain variable.
/// It may be wrong, and may leave the set for some x; that costs time or tightness, never the answer.
using Mapping = std::vector<Constraint>;

class Backend;

struct Options {
  /// Stop when |objective - bound| <= gap * max(1, |objective|).
  double gap = 1e-4;
  /// In seconds.
  std::optional<double> time_limit{};
  std::optional<int> iteration_limit{};
  /// 0 takes all cores.
  int threads = 0;
  Method method = Method::exact;
  Start start = Start::joint;
  /// For Method::textbook alone.
  double big_m = 10000;
  /// Called after each iteration and several times a second in between. Returning false stops the solve, with the
  /// status `interrupted`. It is always called on the thread that solves.
  std::function<bool(const Progress&)> progress{};
  /// For `solve`: saved at every iteration, and resumed from if it exists. The limits count from the resumption.
  std::filesystem::path checkpoint{};
  /// A folder that gets each subproblem as an LP file, for bug reports.
  std::filesystem::path subproblems{};
  /// Empty for HiGHS. Only the Python package makes others.
  std::shared_ptr<Backend> backend{};
  /// Names or patterns of uncertain variables for the split bound, in which the planner picks them.
  /// `solve` starts from that bound, and from the cuts of the mappings.
  std::vector<std::string> split{};
  std::vector<Mapping> mappings{};
  /// For `solve`: a decision to start from, which names every first-stage variable. A poor one costs only time.
  Values initial{};
  /// By the MIP solver's own names. Only those that steer its search are taken, since others could break a bound.
  std::map<std::string, std::string> solver_options{};
  /// If false, no prover runs. A solve then ends as `unproven` once its candidate meets the bound.
  bool prove = true;
  /// Techniques to turn off, as the statistics name them. The names may change, so an unknown one only gets a note.
  std::vector<std::string> without{};
  /// For `solve` over a fixed set: whether the result gets a `certificate`.
  bool certify = false;
  /// For a table of scenarios: what to record for each row, under these names.
  std::vector<std::pair<std::string, Expression>> keep{};
};

}  // namespace seawall
