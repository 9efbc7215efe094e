#include "search/set_lp.hpp"

namespace seawall {

Point SetLp::farthest(const Bilinear& direction) {
  Program& program = set_.program;
  program.maximize(compose(direction, set_.binding).linear);
  relaxed_.program.objective = program.objective;
  Solution best = relaxed_.solve();
  bool whole = best.solved();
  for (std::size_t k = 0; whole && k < program.columns.size(); ++k) {
    if (!program.columns[k].integer) continue;
    whole = std::abs(best.values[k] - std::round(best.values[k])) <= tolerance::rounding / 1000;
    best.values[k] = std::round(best.values[k]);
  }
  return values_of(set_.binding, (whole ? best : solver_->optimum(program)).values);
}

}  // namespace seawall
