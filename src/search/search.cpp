#include "search/search.hpp"

namespace seawall {

Search::Search(const Form& at_x, Recourse& recourse, Solver& solver, double gap)
    : form_(&at_x), recourse_(&recourse), solver_(&solver), gap_(gap), set_(at_x, {&at_x.u}, {&at_x.set}) {}

Scenario Search::visit(const Point& point) {
  for (const Scenario& known : visited_) {
    if (agree(known.point, point, form_->u)) return known;
  }
  visited_.push_back(recourse_->best_response(point, gap_));
  if (visited_.back().beats(worst_)) worst_ = visited_.back();
  return visited_.back();
}

void Search::climb(Bilinear direction) {
  constexpr int most_steps = 20;
  Scenario last;
  for (int step = 0; step < most_steps; ++step) {
    set_.program.maximize(embed(set_.program, direction, set_.binding));
    Scenario next = visit(values_of(set_.binding, solver_->optimum(set_.program).values));
    if (!next.beats(last)) return;
    direction = next.piece;
    last = std::move(next);
  }
}

void Search::climb_from(const Point& point) {
  Linear nearness;
  for (const int column : form_->u) {
    const Interval bounds = range(form_->box[column]);
    const double share = (point[column] - bounds.lower) / bounds.width();
    if (bounds.width() > 0) nearness.add(Linear::of(column), (share - 0.5) / bounds.width());
  }
  climb(nearness);
  climb(recourse_->response_with(point, worst_.point).piece);
  stride();
}

void Search::stride() {
  while (!worst_.defeats() && worst_.cost > last_stride_) {
    const Scenario start = worst_;
    last_stride_ = start.cost;
    const auto moved = [&](int column, double value) {
      Binding binding = constants(start.point);
      binding[column] = value;
      resolve(*form_, binding);
      return values_of(binding, {});
    };
    Linear secant;
    for (const int column : form_->u) {
      const Domain& domain = form_->box[column];
      const double here = start.point[column];
      const double far = domain.upper - here > here - domain.lower ? domain.upper : domain.lower;
      if (far == here) continue;
      // The move may leave the set, and the recourse with it; then the duals must do.
      const Point point = moved(column, far);
      const Scenario there = recourse_->response_with(point, start.point);
      const double rise =
          there.defeats() ? start.piece.at(point) - start.piece.at(start.point) : there.cost - start.cost;
      secant.add(Linear::of(column), rise / (far - here));
    }
    climb(secant);
  }
}

}  // namespace seawall
