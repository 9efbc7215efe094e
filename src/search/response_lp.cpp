#include "search/response_lp.hpp"

#include <utility>

namespace seawall {
namespace {

// The body as a function of the columns that have places, with all others at their values.
Linear over_places(const Bilinear& body, const std::vector<int>& places, const Point& point) {
  Linear result(body.linear.constant);
  const auto add = [&](int column, double coefficient) {
    if (places[column] < 0) result.constant += coefficient * point[column];
    if (places[column] >= 0) result.terms.push_back({.column = places[column], .coefficient = coefficient});
  };
  for (const Term& term : body.linear.terms) add(term.column, term.coefficient);
  for (const auto& [left, right, coefficient] : body.products) {
    const bool left_is_free = places[left] >= 0;
    add(left_is_free ? left : right, coefficient * point[left_is_free ? right : left]);
  }
  return result;
}

}  // namespace

ResponseLp::ResponseLp(const Form& form, Slack slack, Solver& solver)
    : form_(&form),
      slack_(slack),
      solver_(&solver),
      rows_(slack == Slack::least ? inequalities(form.recourse) : form.recourse),
      places_(form.box.size(), -1),
      free_(form.continuous(form.y)) {
  for (int place = 0; const int column : free_) places_[column] = place++;
  for (const Row& row : rows_) {
    Bilinear& side = sides_.emplace_back(row.body);
    std::erase_if(side.linear.terms, [&](const Term& term) { return places_[term.column] >= 0; });
    std::erase_if(side.products, [&](const Product& term) {
      const bool in_matrix = places_[term.left] >= 0 || places_[term.right] >= 0;
      if (in_matrix) factors_.push_back(places_[term.left] >= 0 ? term.right : term.left);
      return in_matrix;
    });
  }
}

void ResponseLp::build(const Point& point) {
  Program program;
  for (const int column : free_) program.columns.push_back(form_->box[column]);
  double price = 1;
  for (const Term& term : form_->cost.linear.terms) {
    if (places_[term.column] >= 0) price = std::max(price, 4 * std::abs(term.coefficient));
  }
  slack_cost_ = slack_ == Slack::least ? program.add_variable(Domain{}) : 0;
  const auto priced_slack = [&] {
    Linear slack = program.add_variable(Domain{});
    slack_cost_.add(slack, price);
    return slack;
  };
  for (const Row& row : rows_) {
    Linear body = over_places(row.body, places_, point);
    if (slack_ == Slack::least) body += slack_cost_;
    if (slack_ == Slack::priced) body += priced_slack();
    if (slack_ == Slack::priced && row.equation) body -= priced_slack();
    program.require({.body = std::move(body), .equation = row.equation});
  }
  lp_.emplace(std::move(program), *solver_);
  built_at_ = point;
}

Solution ResponseLp::solve_at(const Point& point) {
  if (!lp_ || std::ranges::any_of(factors_, [&](int column) { return point[column] != built_at_[column]; }))
    build(point);
  Program& program = lp_.value().program;
  for (std::size_t k = 0; k < sides_.size(); ++k) program.rows[k].body.constant = sides_[k].at(point);
  program.minimize(slack_ == Slack::least ? slack_cost_ : over_places(form_->cost, places_, point) + slack_cost_);
  Solution solution = lp_.value().solve();
  return solution.solved() || slack_ != Slack::least ? solution : solver_->optimum(program);
}

Point ResponseLp::with_response(Point point, const Solution& solution) const {
  for (const int column : free_) point[column] = solution.values[places_[column]];
  resolve(*form_, point);
  return point;
}

}  // namespace seawall
