#include "multistage/outer_approximation.hpp"

namespace seawall {
namespace {

double value_at(const StateCut& cut, const Point& state) {
  double value = cut.value;
  for (std::size_t k = 0; k < state.size(); ++k) value += cut.slopes[k] * (state[k] - cut.at[k]);
  return value;
}

}  // namespace

OuterApproximation::OuterApproximation(const MultistageForm& stages, int period, const std::vector<Linear>& sums,
                                       Solver& solver)
    : lp(stages, period, sums, solver) {
  if (period + 1 == stages.count()) return;
  cost_to_go_ = lp.extend().add_variable(free_domain);
  lp.extend().objective += cost_to_go_;
}

void OuterApproximation::add(StateCut cut) {
  const double enough = cut.value - tolerance::rounding * std::max(1.0, std::abs(cut.value));
  const auto reaches = [&](const StateCut& old) {
    return old.is_for_feasibility == cut.is_for_feasibility && value_at(old, cut.at) >= enough;
  };
  if (std::ranges::any_of(cuts_, reaches)) return;
  Linear height = cut.value;
  for (std::size_t k = 0; k < cut.at.size(); ++k) height.add(lp.states[k] - cut.at[k], cut.slopes[k]);
  lp.extend().require((cut.is_for_feasibility ? Linear() : cost_to_go_) >= height);
  cuts_.push_back(std::move(cut));
}

}  // namespace seawall
