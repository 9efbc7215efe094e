#include "search/response_lp.hpp"

#include <utility>

#include "tuning/constants.hpp"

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

ResponseLp::ResponseLp(const Form& form, Slack slack, Stage blamed, Solver& solver)
    : form_(&form),
      slack_(slack),
      solver_(&solver),
      rows_(slack == Slack::least ? inequalities(form.recourse) : form.recourse),
      places_(form.box.size(), -1),
      free_(form.continuous(form.y)),
      bound_rows_(free_.size()) {
  for (int place = 0; const int column : free_) places_[column] = place++;
  for (const Row& row : rows_) {
    const int number = static_cast<int>(sides_.size());
    Bilinear& side = sides_.emplace_back(row.body);
    const auto is_free = [&](const Term& term) { return places_[term.column] >= 0; };
    const std::size_t count = std::erase_if(side.linear.terms, is_free);
    std::erase_if(side.products, [&](const Product& term) {
      const bool in_matrix = places_[term.left] >= 0 || places_[term.right] >= 0;
      if (in_matrix) factors_.push_back(places_[term.left] >= 0 ? term.right : term.left);
      return in_matrix;
    });
    if (slack != Slack::none || count != 1 || row.equation || side.products.size() < row.body.products.size()) {
      lp_rows_.push_back(number);
      continue;
    }
    const Term& own = *std::ranges::find_if(row.body.linear.terms, is_free);
    bound_rows_[places_[own.column]].push_back(
        {.number = number, .coefficient = own.coefficient, .is_blamed = form.holds(side, blamed)});
  }
}

void ResponseLp::find_parameters() {
  std::vector<Parameter> all;
  for (int column = 0; std::cmp_less(column, places_.size()); ++column) all.push_back({.column = column});
  const auto enter = [&](int number, std::size_t variable) {
    sides_[number].differentiate(
        [&](int column, const Linear&) { all[column].moves.push_back(static_cast<int>(variable)); });
  };
  for (std::size_t place = 0; place < free_.size(); ++place) {
    for (const BoundRow& row : bound_rows_[place]) enter(row.number, place);
  }
  for (std::size_t k = 0; k < lp_rows_.size(); ++k) enter(lp_rows_[k], free_.size() + k);
  for (const int column : factors_) all[column].multiplies_y = true;
  fixed_cost_ = form_->cost;
  std::erase_if(fixed_cost_.linear.terms, [&](const Term& term) { return places_[term.column] >= 0; });
  std::erase_if(fixed_cost_.products, [&](const Product& term) {
    const bool holds_y = places_[term.left] >= 0 || places_[term.right] >= 0;
    if (holds_y) all[places_[term.left] >= 0 ? term.right : term.left].multiplies_y = true;
    return holds_y;
  });
  std::ranges::copy_if(all, std::back_inserter(parameters_),
                       [](const Parameter& one) { return one.multiplies_y || !one.moves.empty(); });
}

void ResponseLp::build(const Point& point) {
  Program program;
  for (const int column : free_) program.columns.push_back(form_->box[column]);
  double price = 1;
  for (const Term& term : form_->cost.linear.terms) {
    if (places_[term.column] >= 0) price = std::max(price, tuning::search::price_of_miss * std::abs(term.coefficient));
  }
  slack_cost_ = slack_ == Slack::least ? program.add_variable(Domain{}) : 0;
  const auto priced_slack = [&] {
    Linear slack = program.add_variable(Domain{});
    slack_cost_.add(slack, price);
    return slack;
  };
  for (const int number : lp_rows_) {
    const Row& row = rows_[number];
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
  const bool is_new_matrix =
      !lp_ || std::ranges::any_of(factors_, [&](int column) { return point[column] != built_at_[column]; });
  if (is_new_matrix) build(point);
  Program& program = lp_.value().program;
  solved_at_.clear();
  const std::size_t bounds = rows_.size() - lp_rows_.size();
  solver_->charge(1e-8 * static_cast<double>(bounds));
  std::vector<Setters> setters(bounds == 0 ? 0 : free_.size());
  for (std::size_t place = 0; place < setters.size(); ++place) {
    if (!set_bounds(place, point, setters[place])) return {.outcome = Outcome::infeasible, .bound = infinity};
  }
  for (std::size_t k = 0; k < lp_rows_.size(); ++k) program.rows[k].body.constant = sides_[lp_rows_[k]].at(point);
  program.minimize(slack_ == Slack::least ? slack_cost_ : over_places(form_->cost, places_, point) + slack_cost_);
  Solution solution =
      is_new_matrix && starts_from_basis() ? solver_->solve(program, {.basis = &basis_}) : lp_.value().solve();
  if (!solution.basis.rows.empty()) basis_ = std::move(solution.basis);
  if (slack_ == Slack::none && lp_.value().can_solve_nearby()) solved_at_ = point;
  if (solution.solved() && bounds > 0) solution.duals = duals_of_all_rows(solution, setters);
  return solution.solved() || slack_ != Slack::least ? solution : solver_->optimum(program);
}

double ResponseLp::cost_at(const Point& point) {
  std::optional<Solution> best = solve_nearby(point);
  if (!best) best = solve_at(point);
  return best->solved() ? best->objective : infinity;
}

// Its duals are those of the LP's own rows.
std::optional<Solution> ResponseLp::solve_nearby(const Point& point) {
  if (solved_at_.empty()) return std::nullopt;
  if (parameters_.empty()) find_parameters();
  std::vector<int> moved;
  for (int changes = 0; const auto& [column, moves, multiplies_y] : parameters_) {
    if (point[column] == solved_at_[column]) continue;
    if (multiplies_y || ++changes > tuning::search::most_changes) return std::nullopt;
    moved.insert(moved.end(), moves.begin(), moves.end());
  }
  KeptLp& lp = lp_.value();
  lp.program.objective.constant = fixed_cost_.at(point);
  // Until the bounds are back, since the solve may be stopped.
  Point centre = std::exchange(solved_at_, {});
  std::optional<Solution> best = move_bounds(moved, point) ? lp.solve_nearby(moved) : std::nullopt;
  move_bounds(moved, centre);
  solved_at_ = std::move(centre);
  return best;
}

bool ResponseLp::move_bounds(const std::vector<int>& variables, const Point& point) {
  return std::ranges::all_of(variables, [&](std::size_t variable) {
    if (Setters setters{}; variable < free_.size()) return set_bounds(variable, point, setters);
    const std::size_t row = variable - free_.size();
    lp_.value().program.rows[row].body.constant = sides_[lp_rows_[row]].at(point);
    return true;
  });
}

// False if they cross by more than the solver would let a row be missed.
bool ResponseLp::set_bounds(std::size_t place, const Point& point, Setters& setters) {
  Domain& domain = lp_.value().program.columns[place] = form_->box[free_[place]];
  for (const BoundRow& row : bound_rows_[place]) {
    const bool is_upper = row.coefficient < 0;
    const double limit = -sides_[row.number].at(point) / row.coefficient;
    double& bound = is_upper ? domain.upper : domain.lower;
    const BoundRow*& setter = setters.at(is_upper ? 1 : 0);
    const bool is_tighter = is_upper ? limit < bound : limit > bound;
    if (is_tighter || (limit == bound && setter != nullptr && row.is_blamed))
      std::tie(bound, setter) = std::pair(limit, &row);
  }
  const auto [of_lower, of_upper] = setters;
  const BoundRow* const missed = of_upper != nullptr ? of_upper : of_lower;
  if (domain.lower <= domain.upper || missed == nullptr) return true;
  if ((domain.lower - domain.upper) * std::abs(missed->coefficient) > tolerance::solver) return false;
  domain.lower = domain.upper = missed == of_upper ? domain.lower : domain.upper;
  return true;
}

std::vector<double> ResponseLp::duals_of_all_rows(const Solution& solution, const std::vector<Setters>& setters) const {
  std::vector<double> duals(rows_.size());
  for (std::size_t k = 0; k < lp_rows_.size(); ++k) duals[lp_rows_[k]] = solution.duals[k];
  const Point costs = lp_.value().program.reduced_costs(solution.duals);
  for (std::size_t place = 0; place < setters.size(); ++place) {
    const BoundRow* const row = setters[place].at(costs[place] < 0 ? 1 : 0);
    if (row != nullptr) duals[row->number] = costs[place] / row->coefficient;
  }
  return duals;
}

std::size_t ResponseLp::size() const { return form_->size() - 2 * (rows_.size() - lp_rows_.size()); }

// A kept LP begins from nothing, and takes about a pivot for each row.
double ResponseLp::effort_from_nothing() const {
  return KeptLp::effort(lp_rows_.size(), free_.size(), size()).after(std::ssize(lp_rows_));
}

double ResponseLp::effort_from_basis() const {
  return effort_of_lp(static_cast<double>(size())).after(tuning::search::usual_pivots);
}

bool ResponseLp::starts_from_basis() const { return !factors_.empty() && effort_from_basis() < effort_from_nothing(); }

double ResponseLp::usual_effort() const {
  const auto is_u = [&](int column) { return form_->stage[column] == Stage::uncertain; };
  if (std::ranges::any_of(factors_, is_u)) return std::min(effort_from_nothing(), effort_from_basis());
  return KeptLp::effort(lp_rows_.size(), free_.size(), size()).after(tuning::search::usual_pivots);
}

Point ResponseLp::with_response(Point point, const Solution& solution) const {
  for (const int column : free_) point[column] = solution.values[places_[column]];
  resolve(*form_, point);
  return point;
}

}  // namespace seawall
