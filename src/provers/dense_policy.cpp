// An affine policy in which some y follow all of u. It starts with the few that look useful in one scenario, and takes
// more as the duals ask.
//
// The proof needs only a policy that misses no row over the set's relaxation. A y that multiplies a u is constant in
// it.
#include <utility>

#include "form/classify.hpp"
#include "mip/effort.hpp"
#include "provers/affine_policy.hpp"
#include "provers/improving_policy.hpp"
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

class DensePolicy final : public ImprovingPolicy {
 public:
  DensePolicy(Form form, const Point& scenario, Solver& solver)
      : form_(std::move(form)),
        solver_(&solver),
        typical_cost_(form_.cost.at(scenario)),
        observed_(observed_u(form_)),
        wanted_(by_reduced_cost(form_, scenario, solver)) {}

  [[nodiscard]] double effort() const override {
    if (is_done_) return infinity;
    const auto size = static_cast<double>(form_.size());
    const double per_y = 6 + 2 * size / static_cast<double>(form_.y.size() + 1);
    const double per_u =
        per_y * static_cast<double>(pattern_.size() + newcomers()) + 5 * static_cast<double>(form_.recourse.size());
    return effort_of_interior(size + per_u * static_cast<double>(observed_.size()));
  }

  Step step(double /*least*/) override {
    const auto taken = wanted_.begin() + static_cast<std::ptrdiff_t>(newcomers());
    for (auto column = wanted_.begin(); column != taken; ++column) pattern_[*column] = observed_;
    wanted_.erase(wanted_.begin(), taken);
    const std::optional<SolvedPolicy> solved = AffinePolicy(form_, pattern_, typical_cost_).solve(*solver_);
    if (solved) wanted_ = price(*solved);
    // Where x is chosen too, a last few y are not worth a whole LP.
    const bool gains_little =
        !form_.x.empty() && solved && solved->guarantee < infinity && 10 * wanted_.size() < pattern_.size();
    is_done_ = newcomers() == 0 || gains_little;
    return solved ? Step{.guarantee = solved->guarantee, .suspect = solved->suspect} : Step{};
  }

 private:
  // How many more y follow u in the next LP.
  [[nodiscard]] std::size_t newcomers() const {
    const std::size_t most = tuning::policy::most_pairs / std::max<std::size_t>(1, form_.u.size() + form_.set.size());
    return std::min({wanted_.size(), most - pattern_.size(),
                     std::max({tuning::policy::least_new_responses, 2 * form_.recourse.size(), pattern_.size()})});
  }

  // A y gains nothing by following u if its reduced costs, as a weighted scenario, lie in the set's cone.
  [[nodiscard]] std::vector<int> price(const SolvedPolicy& solved) const {
    std::vector<std::pair<double, int>> ranked;
    Point moments(form_.box.size());
    for (const auto& [column, own] : reduced_costs(form_, solved)) {
      if (pattern_.contains(column)) continue;
      for (const int cause : form_.u) moments[cause] = own.weight * (solved.suspect[cause] - form_.box[cause].lower);
      for (const auto& [cause, moment] : own.moments) moments[cause] = moment;
      const double distance = distance_from_cone(form_, own.weight, moments);
      if (distance > tuning::policy::least_gain) ranked.emplace_back(-distance, column);
    }
    std::ranges::sort(ranked);
    std::vector<int> wanted;
    for (const auto& [distance, column] : ranked) wanted.push_back(column);
    return wanted;
  }

  Form form_;
  Solver* solver_;
  double typical_cost_;
  std::set<int> observed_;
  Pattern pattern_;
  std::vector<int> wanted_;
  bool is_done_ = false;
};

}  // namespace

std::unique_ptr<ImprovingPolicy> start_dense_policy(Form form, const Point& scenario, Solver& solver) {
  return std::make_unique<DensePolicy>(std::move(form), scenario, solver);
}

std::unique_ptr<Prover> make_dense_policy(Search& search, Memory& /*memory*/) {
  return prove_by(start_dense_policy, search);
}

}  // namespace seawall
