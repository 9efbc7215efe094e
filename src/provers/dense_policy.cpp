#include "provers/dense_policy.hpp"

#include "form/classify.hpp"
#include "form/presolve.hpp"
#include "mip/effort.hpp"
#include "provers/prover.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

// The y, with those first that are most likely to follow u.
std::vector<int> by_reduced_cost(const Form& form, const Point& point, Solver& solver) {
  Program program;
  Binding binding = constants(point);
  add_variables(program, form, form.y, binding);
  const std::vector<int> rows = add_rows(program, form.recourse, binding);
  program.minimize(embed(program, form.cost, binding));
  const Solution best = solver.solve(program);
  std::vector<int> order = form.y;
  if (!best.solved()) return order;
  Bilinear lagrangian = form.cost;
  for (std::size_t k = 0; k < rows.size(); ++k) lagrangian.add(form.recourse[k].body, -best.duals[rows[k]]);
  Point reduced(form.box.size());
  lagrangian.differentiate([&](int column, const Linear& slope) { reduced[column] += slope.at(point); });
  std::ranges::stable_sort(order, {}, [&](int column) { return std::abs(reduced[column]); });
  return order;
}

// How far the moments are from being a multiple of a member of the set's relaxation.
double distance_from_cone(const Form& form, double weight, const Point& moments) {
  const double sign = weight < -tolerance::solver ? -1 : 1;
  double distance = 0;
  for (const int column : form.u) {
    const double share = sign * moments[column] / range(form.box[column]).width();
    distance += std::max({0.0, -share, share - sign * weight});
  }
  for (const Row& row : form.set) {
    double value = row.body.linear.constant * weight;
    for (const auto& [column, coefficient] : row.body.linear.terms) {
      value += coefficient * (form.box[column].lower * weight + moments[column]);
    }
    distance += std::max(0.0, -sign * value);
  }
  return distance;
}

class DensePolicyProver final : public Prover {
 public:
  explicit DensePolicyProver(Search& search)
      : search_(&search),
        form_(linear_recourse(search.at_x(), search.worst().point)),
        policy_(form_, search.worst().point, search.solver()) {}

  Finding work(const Goal& goal, double budget) override {
    double guarantee = infinity;
    if (policy_.can_grow(false) && policy_.effort() <= budget) {
      if (const std::optional<SolvedPolicy> solved = policy_.grow()) {
        guarantee = solved->guarantee;
        if (!goal.is_met_by(guarantee, search_->worst())) search_->climb_from(solved->suspect);
      }
    }
    return {.guarantee = guarantee, .needs = policy_.can_grow(false) ? policy_.effort() : infinity};
  }

 private:
  Search* search_;
  Form form_;
  DensePolicy policy_;
};

}  // namespace

DensePolicy::DensePolicy(const Form& form, const Point& scenario, Solver& solver)
    : form_(&form),
      solver_(&solver),
      typical_cost_(form.cost.at(scenario)),
      observed_(observed_u(form)),
      wanted_(by_reduced_cost(form, scenario, solver)) {}

std::size_t DensePolicy::room() const {
  return tuning::policy::most_pairs / std::max<std::size_t>(1, form_->u.size() + form_->set.size()) - pattern_.size();
}

std::size_t DensePolicy::step() const {
  return std::min({wanted_.size(), room(),
                   std::max({tuning::policy::least_new_responses, 2 * form_->recourse.size(), pattern_.size()})});
}

bool DensePolicy::can_grow(bool thrifty) const {
  if (!last_guarantee_) return true;
  return step() > 0 && !(thrifty && *last_guarantee_ < infinity && 10 * wanted_.size() < pattern_.size());
}

double DensePolicy::effort() const {
  const auto size = static_cast<double>(form_->size());
  const double per_y = 6 + 2 * size / static_cast<double>(form_->y.size() + 1);
  const double per_u =
      per_y * static_cast<double>(pattern_.size() + step()) + 5 * static_cast<double>(form_->recourse.size());
  return effort_of_interior(size + per_u * static_cast<double>(observed_.size()));
}

std::optional<SolvedPolicy> DensePolicy::grow() {
  const auto taken = wanted_.begin() + static_cast<std::ptrdiff_t>(step());
  for (auto column = wanted_.begin(); column != taken; ++column) pattern_[*column] = observed_;
  wanted_.erase(wanted_.begin(), taken);
  std::optional<SolvedPolicy> solved = AffinePolicy(*form_, pattern_, typical_cost_).solve(*solver_);
  if (solved) wanted_ = price(*solved);
  last_guarantee_ = solved ? solved->guarantee : infinity;
  return solved;
}

// A y gains nothing by following u if its reduced costs, as a weighted scenario, lie in the set's cone.
std::vector<int> DensePolicy::price(const SolvedPolicy& solved) const {
  std::vector<std::pair<double, int>> ranked;
  Point moments(form_->box.size());
  for (const auto& [column, own] : reduced_costs(*form_, solved)) {
    if (pattern_.contains(column)) continue;
    for (const int cause : form_->u) moments[cause] = own.weight * (solved.suspect[cause] - form_->box[cause].lower);
    for (const auto& [cause, moment] : own.moments) moments[cause] = moment;
    const double distance = distance_from_cone(*form_, own.weight, moments);
    if (distance > tuning::policy::least_gain) ranked.emplace_back(-distance, column);
  }
  std::ranges::sort(ranked);
  std::vector<int> wanted;
  for (const auto& [distance, column] : ranked) wanted.push_back(column);
  return wanted;
}

std::unique_ptr<Prover> make_dense_policy(Search& search, Memory& /*memory*/) {
  return std::make_unique<DensePolicyProver>(search);
}

}  // namespace seawall
