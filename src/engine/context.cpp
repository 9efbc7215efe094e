#include "engine/context.hpp"

#include <fmt/format.h>

#include <thread>
#include <utility>

#include "mip/recorder.hpp"
#include "model/results.hpp"
#include "seawall/error.hpp"

namespace seawall {
namespace {

void check(const Options& options) {
  if (!(options.gap >= 0) || std::isinf(options.gap)) {
    throw InputError(fmt::format("the gap is {}; give a fraction of 0 or more, such as 0.005 for 0.5%", options.gap));
  }
  if (!(options.time_limit.value_or(0) >= 0)) throw InputError("the time limit must be 0 or more seconds");
  if (options.iteration_limit.value_or(0) < 0) throw InputError("the iteration limit must be 0 or more");
  if (!(options.big_m > 0 && options.big_m < 1e12)) throw InputError("M must be positive, and below 1e12");
  if (options.threads < 0) throw InputError("the number of threads must be 1 or more, or 0 for all cores");
}

std::unique_ptr<Solver> make_solver(const Options& options, const Parameters& parameters, Context& context) {
  check(options);
  std::shared_ptr<Backend> backend = options.backend ? options.backend : make_highs();
  if (!options.solver_options.empty()) backend = backend->with_options(options.solver_options);
  if (!options.subproblems.empty()) {
    backend = make_recorder(backend, options.subproblems, [&context] { return context.clock.phase_name(); });
  }
  const int cores = std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
  const int most = parameters.threads.most > 0 ? parameters.threads.most : cores;
  auto solver =
      std::make_unique<Solver>(std::move(backend), options.threads == 0 ? most : std::min(options.threads, most),
                               [&context] { return context.seconds_left(); });
  solver->parameters = parameters;
  solver->without = options.without;
  return solver;
}

}  // namespace

Options step_options(Options options) {
  options.method = Method::exact;
  options.iteration_limit.reset();
  options.progress = nullptr;
  options.checkpoint.clear();
  options.split.clear();
  options.mappings.clear();
  options.initial = {};
  options.certify = false;
  options.keep.clear();
  return options;
}

Context::Context(const ModelData& solved, Options given, const Parameters& parameters,
                 std::shared_ptr<Statistics> statistics)
    : own_board_(std::make_unique<Board>(solved, given.gap)),
      own_solver_(make_solver(given, parameters, *this)),
      model(solved),
      options(std::move(given)),
      board(*own_board_),
      solver(*own_solver_),
      clock(options.time_limit.value_or(infinity)) {
  if (statistics) solver.statistics = std::move(statistics);
}

Context::Context(const Context& first, Solver& twin, int number)
    : model(first.model),
      options(step_options(first.options)),
      board(first.board),
      solver(twin),
      thread(number),
      clock(infinity) {}

void Context::resume(Relay relay) {
  enough_ = relay.enough;
  saver_.emplace(model, options, std::move(relay), board);
  earlier_iterations_ = board.result.iterations.size();
  clock.resume_after(board.result.seconds);
}

double Context::end_of_limit() const {
  const double limit = options.time_limit.value_or(0);
  return limit < infinity ? solver.parameters.schedule.last_share_of_limit * limit : 0;
}

Options Context::child(double spared) {
  Options step = step_options(options);
  const double left = std::max(0.0, seconds_left() - spared);
  step.time_limit = left < infinity ? std::optional(left) : std::nullopt;
  step.progress = [this](const Progress&) { return seconds_left() > 0; };
  return step;
}

bool Context::has_done_enough() const {
  const double lower = board.units().from_form(board.lower());
  const double upper = board.units().from_form(board.upper());
  if (solver.effort() > enough_.effort || lower > enough_.bound || upper < enough_.guarantee) return true;
  const double candidate = enough_.skips_proof ? board.units().from_form(board.candidate_cost()) : infinity;
  return candidate < upper && (candidate <= lower || gap_between(candidate, lower) <= options.gap);
}

double Context::seconds_left() {
  constexpr double report_interval = 0.1;
  const double now = clock.seconds();
  if (on_poll && on_poll()) return 0;
  if (now - last_report_ >= report_interval) {
    update_shown(false);
    report(false);
  }
  if (has_done_enough()) interrupted_at_ = std::min(interrupted_at_, now);
  return (interrupted_at_ < infinity ? std::min(interrupted_at_, now) : clock.deadline()) + overtime_ - now;
}

void Context::with_overtime(const std::function<void()>& step) {
  overtime_ = 1;
  try {
    step();
  } catch (...) {
    overtime_ = 0;
    throw;
  }
  overtime_ = 0;
}

void Context::update_shown(bool at_once) {
  if (saver_ && !at_once && saver_->must_wait(clock.seconds())) return;
  shown_ = board.progress();
  if (announced_.bound && board.cost_of(*announced_.bound) > board.lower()) shown_.bound = announced_.bound;
  if (announced_.objective && board.cost_of(*announced_.objective) < board.upper())
    shown_.objective = announced_.objective;
  if (saver_) saver_->save(clock.seconds(), false);
}

void Context::report(bool iteration_ended) {
  last_report_ = shown_.seconds = clock.seconds();
  shown_.iteration = static_cast<int>(board.result.iterations.size()) + (iteration_ended ? 0 : 1);
  shown_.iteration_ended = iteration_ended;
  shown_.activity = clock.activity();
  if (options.progress && !options.progress(shown_)) interrupted_at_ = std::min(interrupted_at_, last_report_);
}

void Context::end_iteration() {
  if (thread > 0) return;
  const Progress now = board.progress();
  board.result.iterations.push_back({.bound = now.bound, .objective = now.objective, .seconds = clock.seconds()});
  board.mark_changed();
  update_shown(true);
  report(true);
  if (after_iteration) after_iteration(board.result.iterations.back());
}

bool Context::out_of_iterations() const {
  return options.iteration_limit &&
         std::cmp_greater_equal(board.result.iterations.size() - earlier_iterations_, *options.iteration_limit);
}

Result Context::finish(Status status) {
  if (saver_) saver_->save(clock.seconds(), true);
  clock.add_times(board.result.statistics);
  solver.statistics->write(board.result.statistics);
  board.result.seconds = clock.seconds();
  return board.finish(status);
}

}  // namespace seawall
