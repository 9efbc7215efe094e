#include "tasks/steps.hpp"

#include <utility>

#include "engine/context.hpp"

namespace seawall {

Steps::Steps(Options options) : options_(std::move(options)), clock_(options_.time_limit.value_or(infinity)) {}

Options Steps::main_step(double share) {
  Options step = options_;
  // A limit that makes no sense stays, for the step to refuse.
  if (step.time_limit > 0) step.time_limit = share * std::max(0.0, clock_.deadline() - seconds());
  if (interrupted_) step.time_limit = 0;
  step.progress = [this, start = seconds()](Progress progress) {
    progress.seconds += start;
    return report(progress);
  };
  return step;
}

Options Steps::side_step(double share) {
  Options step = step_options(main_step(share));
  step.progress = [this](const Progress&) { return show_life(); };
  return step;
}

Options Steps::closing_step() {
  Options step = side_step();
  if (step.time_limit) step.time_limit = std::max(1.0, *step.time_limit);
  if (interrupted_) step.progress = nullptr;
  return step;
}

bool Steps::may_go_on() { return show_life() && seconds() < clock_.deadline(); }

bool Steps::report(const Progress& progress) {
  last_report_ = seconds();
  if (options_.progress && !options_.progress(progress)) interrupted_ = true;
  return !interrupted_;
}

bool Steps::show_life() {
  constexpr double report_interval = 0.1;
  if (interrupted_ || seconds() < last_report_ + report_interval) return !interrupted_;
  return report({.activity = activity_, .bound = {}, .objective = {}, .seconds = seconds()});
}

}  // namespace seawall
