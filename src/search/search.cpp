#include "search/search.hpp"

#include "form/classify.hpp"
#include "tuning/constants.hpp"

namespace seawall {

Search::Search(const Form& form, const Form& at_x, Solver& solver, double gap)
    : form_(&form), at_x_(&at_x), solver_(&solver), gap_(gap), recourse_(form, solver), set_(at_x, solver) {}

Scenario Search::visit(Point point) {
  for (const Scenario& known : latest_) {
    if (agree(known.point, point, at_x_->u)) return known;
  }
  resolve(*at_x_, point);
  Scenario scenario = recourse_.best_response(point, gap_);
  if (scenario.defeats() && !has_integer_recourse(*form_)) recourse_.add_price(scenario);
  ++visits_;
  if (scenario.beats(worst_)) worst_ = scenario;
  if (latest_.size() == tuning::search::remembered) latest_.pop_back();
  return latest_.emplace_front(std::move(scenario));
}

void Search::climb(Bilinear direction) {
  Scenario last;
  for (int step = 0; step < tuning::search::most_steps; ++step) {
    Scenario next = visit(farthest(direction));
    if (!next.beats(last)) break;
    direction = next.uphill();
    last = std::move(next);
  }
  const auto same = [&](const Scenario& old) { return agree(old.point, last.point, at_x_->u); };
  if (local_optima_.size() < tuning::search::most_optima && std::ranges::none_of(local_optima_, same))
    local_optima_.push_back(last);
}

Linear Search::nearness_to(const Point& point) const {
  Linear nearness;
  for (const int column : at_x_->u) {
    const Interval bounds = range(at_x_->box[column]);
    const double share = (point[column] - bounds.lower) / bounds.width();
    if (bounds.width() > 0) nearness.add(Linear::of(column), (share - 0.5) / bounds.width());
  }
  return nearness;
}

void Search::climb_from(const Point& point) {
  climb(nearness_to(point));
  Point whole = point;
  resolve(*at_x_, whole);
  climb(recourse_.response_with(whole, worst_.point).piece);
}

}  // namespace seawall
