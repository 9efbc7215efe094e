// What one thread of a solve works with: the options, the board, a solver, and the clock that tells it when to stop.
// The first thread also shows the progress and saves the checkpoint.
#pragma once

#include "engine/board.hpp"
#include "engine/clock.hpp"
#include "engine/saver.hpp"
#include "mip/solver.hpp"

namespace seawall {

/// For a solve that is a step of another: the same options, but no checkpoint, insight, iteration limit or progress.
Options step_options(Options options);

class Context {
  std::unique_ptr<Board> own_board_;
  std::unique_ptr<Solver> own_solver_;

 public:
  /// Throws InputError for options that make no sense. A step adds to the `statistics` of the solve that it belongs to.
  Context(const ModelData& solved, Options given, const Parameters& parameters = {},
          std::shared_ptr<Statistics> statistics = nullptr);
  /// For another thread of the same solve.
  Context(const Context& first, Solver& twin, int number);
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  ~Context() = default;

  /// Takes up the checkpoint of the options or of the relay, and keeps it up to date from now on.
  void resume(Relay relay = {});
  /// Options for a step, which stops when this solve does. It may leave so many seconds of the limit unused.
  Options child(double spared = 0);

  /// Not positive once the solve must stop. It also shows signs of life.
  double seconds_left();
  /// The last seconds of a time limit, which go to guarantees. Before them, a limit changes nothing.
  [[nodiscard]] double end_of_limit() const;
  /// Why a solver stopped.
  [[nodiscard]] Status stop_reason() const {
    return interrupted_at_ < infinity ? Status::interrupted : Status::time_limit;
  }
  /// For a short step that turns what has been found into a result: it gets a second beyond any stop.
  void with_overtime(const std::function<void()>& step);
  /// The time until the next call counts toward this phase.
  void enter(Phase phase) { clock.enter(phase); }
  /// What a step has reached so far, as values of the objective. Only the progress shows them.
  void announce(std::optional<double> bound, std::optional<double> objective) {
    announced_ = {.bound = bound, .objective = objective};
  }

  /// Only the first thread counts iterations.
  void end_iteration();
  [[nodiscard]] bool out_of_iterations() const;
  Result finish(Status status);

  const ModelData& model;
  const Options options;
  Board& board;
  Solver& solver;
  const int thread = 0;
  Clock clock;
  /// Called with the bounds at the end of each iteration. It may throw.
  std::function<void(const Iteration&)> after_iteration;
  /// Called whenever the time is asked for. While it returns true, none is left.
  std::function<bool()> on_poll;

 private:
  [[nodiscard]] bool has_done_enough() const;
  void update_shown(bool at_once);
  void report(bool iteration_ended);

  std::optional<Saver> saver_;
  Enough enough_;
  std::size_t earlier_iterations_ = 0;
  /// No more than the checkpoint holds, so that a bound which was shown is never lost.
  Progress shown_;
  Iteration announced_;
  double last_report_ = 0;
  double interrupted_at_ = infinity;
  double overtime_ = 0;
};

}  // namespace seawall
