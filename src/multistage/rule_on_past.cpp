// The guarantee from an affine rule that sees only the past. A long horizon gets rules with a short memory first. An
// integer response is held, and then follows the integer u with whole gains.
//
// The set must be fixed. Each rule is checked as it is handed over, by the tightest scenario of every row and bound.
#include "form/classify.hpp"
#include "mip/checked_point.hpp"
#include "mip/effort.hpp"
#include "multistage/multistage.hpp"
#include "provers/affine_policy.hpp"
#include "search/separation.hpp"
#include "transforms/affine_model.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

class RuleOnPast final : public MultistageWorker {
 public:
  explicit RuleOnPast(Multistage& space) : space_(&space), stages_(&space.stages), form_(&space.stages.form) {
    const Pattern whole = pattern_for(stages_->count(), false);
    const Parameters::Multistage& parameters = space.solver.parameters.multistage;
    for (int memory = 2; memory < stages_->count() / 2 && size_of(whole) > parameters.large_rule; memory *= 3)
      patterns_.push_back(pattern_for(memory, false));
    patterns_.push_back(whole);
    if (Pattern binary = pattern_for(stages_->count(), true); binary != whole && form_->balls.empty())
      patterns_.push_back(std::move(binary));
    std::erase_if(patterns_,
                  [&](const Pattern& one) { return size_of(one) > space.solver.parameters.affine_rule.most_size; });
    needs_ = first_turn();
  }

  [[nodiscard]] double needs() const override { return needs_; }

  void work(double budget) override {
    const bool is_done = form_->balls.empty() ? solve_over_polytope(budget) : solve_over_ellipsoid(budget);
    if (is_done) patterns_.erase(patterns_.begin());
    needs_ = is_done ? first_turn() : tuning::proof::retry * budget;
  }

 private:
  [[nodiscard]] Pattern pattern_for(int memory, bool moves_integers) const {
    // A u that only shapes the set may foretell those that it is tied to.
    const std::set<int> observed = observed_u(*form_);
    const std::vector<int> tied = tied_to(*form_, {observed.begin(), observed.end()}, [](int) { return true; });
    const bool has_periods = !space_->model.periods.empty();
    Pattern pattern;
    for (const int column : form_->y) {
      const bool is_integer = form_->box[column].integer;
      if (is_integer && !moves_integers) continue;
      for (const int cause : has_periods ? tied : std::vector(observed.begin(), observed.end())) {
        const int age = stages_->place[column] - stages_->place[cause];
        if (age >= 0 && age < memory && (!is_integer || form_->box[cause].integer)) pattern[column].insert(cause);
      }
    }
    return pattern;
  }

  // Each gain adds its column's coefficients, and some for each bound.
  [[nodiscard]] double size_of(const Pattern& pattern) const {
    std::size_t gains = 0;
    for (const auto& [column, causes] : pattern) gains += causes.size();
    const std::size_t each = form_->size() + 4 * (form_->y.size() + form_->recourse.size());
    return static_cast<double>(each * (gains + form_->y.size() + 1)) / static_cast<double>(form_->y.size() + 1);
  }

  [[nodiscard]] double first_turn() const {
    return patterns_.empty() ? infinity : effort_of_interior(size_of(patterns_.front()));
  }

  // These two return false if the budget was too small.
  bool solve_over_polytope(double budget) {
    const AffinePolicy policy(*form_, patterns_.front());
    const Program& program = policy.program();
    if (program.is_lp()) {
      if (const std::optional<SolvedPolicy> solved = policy.solve(space_->solver)) {
        add_binding_paths(*solved);
        if (offer(solved->suspect, solved->rules)) return true;
      }
    }
    const Request request{.absolute_gap = space_->board.gap_at_bound() / 2,
                          .heuristics = !program.is_lp(),
                          .untuned = true,
                          .interior = suits_interior_point(program)};
    const Solution best = space_->solver.solve_within(program.is_lp() ? infinity : budget, program, request);
    if (best.outcome == Outcome::unbounded) space_->status = Status::unbounded;
    if (checked_objective(program, best) < infinity) offer(policy.decision(best.values), policy.rules_in(best.values));
    return best.outcome != Outcome::stopped || best.bound >= space_->board.upper();
  }

  bool solve_over_ellipsoid(double budget) {
    const AffineModel affine(space_->model, patterns_.front());
    const Result best = space_->solve_static(affine.variant, budget);
    if (best.status == Status::unbounded) space_->status = Status::unbounded;
    if (best.objective) {
      Binding rules = affine.rules_in(best.first_stage);
      Point decision(rules.size());
      for (std::size_t column = 0; column < rules.size(); ++column) {
        rules[column] = (1 / form_->unit[column]) * (stages_->in_form(rules[column]) - form_->origin[column]);
        decision[column] = rules[column].constant;
      }
      offer(decision, rules);
    }
    return best.status != Status::interrupted && best.status != Status::time_limit;
  }

  // The duals of a row give a weighted mean of the scenarios in which it binds.
  void add_binding_paths(const SolvedPolicy& solved) {
    std::vector<WeightedScenario> duals = solved.of_rows;
    for (auto& [column, dual] : reduced_costs(*form_, solved)) duals.push_back(std::move(dual));
    const auto size = [](const WeightedScenario& dual) { return std::abs(dual.weight); };
    std::ranges::stable_sort(duals, std::greater(), size);
    std::vector<Point> found{space_->paths.rounded(solved.suspect)};
    // Where u multiplies the response, the worst case need be no vertex.
    if (multiplies_y(*form_) && space_->paths.contains(solved.suspect)) found.push_back(solved.suspect);
    for (const WeightedScenario& dual : duals) {
      if (size(dual) <= tolerance::margin || found.size() >= tuning::multistage::most_binding_paths) break;
      Point mean = solved.suspect;
      for (const auto& [column, moment] : dual.moments) mean[column] = form_->box[column].lower + moment / dual.weight;
      if (Point path = space_->paths.rounded(mean); std::ranges::count(found, path) == 0)
        found.push_back(std::move(path));
    }
    std::ranges::copy_if(found, std::back_inserter(space_->new_paths), std::not_fn(&Point::empty));
  }

  // False if the rule misses a row or a bound.
  bool offer(Point point, Binding rules) {
    for (const int column : form_->u) rules[column] = Linear::of(column);
    round_into_box(*form_, point);
    for (const int column : form_->x) rules[column] = point[column];
    for (const int column : form_->y) tidy(rules[column], form_->box[column].integer);
    resolve(*form_, rules);

    const UncertaintySet set(*form_);
    const Separation separation(set, point, space_->solver);
    const auto tightest = [&](const Bilinear& body) {
      return separation.tightest(compose(body, rules)).value_or(Tightest{.least = -infinity});
    };
    std::vector<Row> rows = inequalities(form_->recourse);
    for (const int column : form_->y) {
      const auto [lower, upper, integer] = form_->box[column];
      if (std::isfinite(lower)) rows.push_back({.body = Linear::of(column) - lower});
      if (std::isfinite(upper)) rows.push_back({.body = upper - Linear::of(column)});
    }
    if (std::ranges::any_of(rows, [&](const Row& row) { return tightest(row.body).is_violated(); })) return false;

    const Tightest costliest = tightest(-1 * form_->cost);
    const Point worst = separation.member({costliest});
    if (worst.empty()) return false;
    if (space_->paths.contains(worst)) space_->new_paths.push_back(worst);
    space_->board.offer(policy_of(rules), values_of(rules, worst), -costliest.least, "affine_rule");
    return true;
  }

  // Without the gains that are only the solver's noise.
  void tidy(Linear& rule, bool is_integer) const {
    rule.compact();
    std::erase_if(rule.terms, [&](const Term& term) {
      return std::abs(term.coefficient) * std::max(1.0, range(form_->box[term.column]).magnitude()) <
             tolerance::rounding;
    });
    if (!is_integer) return;
    rule.constant = std::round(rule.constant);
    for (Term& term : rule.terms) term.coefficient = std::round(term.coefficient);
  }

  [[nodiscard]] Policy policy_of(const Binding& rules) const {
    Policy policy;
    for (int column = 0; std::cmp_less(column, space_->model.variables.size()); ++column) {
      if (form_->stage[column] != Stage::recourse) continue;
      const Linear rule = stages_->in_model(compose(stages_->value_of(column), rules));
      policy.rules.push_back({.variable = space_->model.name(column),
                              .intercept = rule.constant,
                              .gains = coefficients_of(rule, space_->model)});
    }
    return policy;
  }

  Multistage* space_;
  const MultistageForm* stages_;
  const Form* form_;
  /// Those that are still to try, each richer than the one before.
  std::vector<Pattern> patterns_;
  double needs_ = infinity;
};

}  // namespace

std::unique_ptr<MultistageWorker> make_rule_on_past(Multistage& space) { return std::make_unique<RuleOnPast>(space); }

}  // namespace seawall
