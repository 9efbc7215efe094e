#include "multistage/past_rules.hpp"

#include "form/classify.hpp"
#include "search/separation.hpp"
#include "tuning/constants.hpp"

namespace seawall {

Pattern PastRules::pattern(int memory, bool moves_integers) const {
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

std::vector<Pattern> PastRules::patterns() const {
  const Pattern whole = pattern(stages_->count());
  const bool is_large = size_of(whole) > space_->solver.parameters.multistage.large_rule;
  std::vector<Pattern> all;
  for (int memory = tuning::multistage::first_memory; is_large && memory < stages_->count() / 2;
       memory *= tuning::multistage::growth_of_memory)
    all.push_back(pattern(memory));
  all.push_back(whole);
  std::erase_if(all, [&](const Pattern& one) { return !fits(one); });
  return all;
}

bool PastRules::fits(const Pattern& pattern) const {
  return size_of(pattern) <= space_->solver.parameters.affine_rule.most_size;
}

// Each gain adds its column's coefficients, and some for each bound.
double PastRules::size_of(const Pattern& pattern) const {
  std::size_t gains = 0;
  for (const auto& [column, causes] : pattern) gains += causes.size();
  const std::size_t each = form_->size() + 4 * (form_->y.size() + form_->recourse.size());
  return static_cast<double>(each * (gains + form_->y.size() + 1)) / static_cast<double>(form_->y.size() + 1);
}

AffinePolicy PastRules::program(const Form& form, const Pattern& pattern) const {
  AffinePolicy policy(form, pattern, std::nullopt, {}, Sight::only_pattern);
  policy.weigh_cost_at(space_->paths.centre(), weight_of_centre);
  return policy;
}

bool PastRules::solve_lp(const AffinePolicy& policy) {
  const std::optional<SolvedPolicy> solved = policy.solve(space_->solver);
  if (solved) add_binding_paths(*solved);
  return solved && offer(solved->suspect, solved->rules);
}

// The duals of a row give a weighted mean of the scenarios in which it binds.
void PastRules::add_binding_paths(const SolvedPolicy& solved) {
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

bool PastRules::offer(Point point, Binding rules) {
  for (const int column : form_->u) rules[column] = Linear::of(column);
  round_into_box(*form_, point);
  for (const int column : form_->x) rules[column] = point[column];
  for (const int column : form_->y) tidy(rules[column], form_->box[column].integer);
  resolve(*form_, rules);
  const auto looks_ahead = [&](int column) { return stages_->latest(rules[column]) > stages_->place[column]; };
  if (std::ranges::any_of(form_->y, looks_ahead)) throw std::logic_error("an affine rule sees the future");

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
void PastRules::tidy(Linear& rule, bool is_integer) const {
  rule.compact();
  std::erase_if(rule.terms, [&](const Term& term) {
    return std::abs(term.coefficient) * std::max(1.0, range(form_->box[term.column]).magnitude()) < tolerance::rounding;
  });
  if (!is_integer) return;
  rule.constant = std::round(rule.constant);
  for (Term& term : rule.terms) term.coefficient = std::round(term.coefficient);
}

Policy PastRules::policy_of(const Binding& rules) const {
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

}  // namespace seawall
