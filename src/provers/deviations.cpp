#include "provers/deviations.hpp"

#include <map>

#include "form/budget_set.hpp"
#include "form/classify.hpp"
#include "mip/bases.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

double steps_of(const Domain& domain) { return domain.integer ? range(domain).width() : 1; }

}  // namespace

std::optional<Deviations> Deviations::of(Search& search) {
  const Form& at_x = search.at_x();
  const std::vector<std::optional<double>> nominal = nominal_values(at_x);
  double steps = 0;
  for (const int column : at_x.u) {
    if (!nominal[column]) return std::nullopt;
    steps += steps_of(at_x.box[column]);
  }
  if (steps > tuning::branching::most_deviations) return std::nullopt;
  Deviations deviations(at_x, nominal);
  const std::optional<ZeroOneVertices> known = zero_one_vertices(at_x);
  const bool is_zero_one = known && known->fractional.size() <= 1;
  const bool may_count = is_zero_one && !at_x.continuous(at_x.u).empty();
  const bool is_weighted = !may_count && deviations.weigh_by_only_row();
  if (!is_zero_one && !is_weighted) return std::nullopt;
  Linear count;
  for (const int column : at_x.u)
    count.add(Linear::of(column) - deviations.nominal[column], 1 / deviations.ways_[column]);
  // The relaxation gives a limit that will do. Over integers, the exact one may be a hard MIP.
  auto [program, binding] = Subproblem(at_x, {&at_x.u}, {&at_x.set});
  program.relax();
  program.maximize(compose(count, binding));
  deviations.most = static_cast<int>(tolerance::margin - search.solver().optimum(program).bound);
  if (is_weighted) return deviations;
  deviations.budget = deviations.most + (known->fractional.empty() ? 0 : known->fractional.front().fraction);
  if (!known->fractional.empty()) deviations.remainder = Remainder::fixed;
  return deviations;
}

// At a vertex of one row, at most one continuous u is between its bounds. False unless that row is the whole set.
bool Deviations::weigh_by_only_row() {
  const auto is_in_row = [&](int column) { return in_set_[column].size() == 1; };
  if (form_->u.empty() || form_->set.size() != 1 || !std::ranges::all_of(form_->u, is_in_row)) return false;
  for (const int column : form_->u) weights[column] = -in_set_[column].front().change.constant;
  lightest = weights[std::ranges::min(form_->u, {}, [&](int column) { return weights[column]; })];
  budget = form_->set.front().body.at(nominal);
  if (!form_->continuous(form_->u).empty()) remainder = Remainder::weighted;
  return true;
}

Deviations::Deviations(const Form& at_x, const std::vector<std::optional<double>>& nominal_values)
    : nominal(at_x.box.size()),
      weights(at_x.box.size(), 1),
      form_(&at_x),
      ways_(at_x.box.size()),
      sides_(inequalities(at_x.recourse)),
      in_set_(at_x.box.size()),
      in_recourse_(at_x.box.size()),
      in_cost_(at_x.box.size()) {
  for (const int column : at_x.u) {
    nominal[column] = nominal_values[column].value_or(0);
    const double steps = steps_of(at_x.box[column]);
    ways_[column] = (far_bound(at_x.box[column], nominal[column]) - nominal[column]) / steps;
    columns.insert(columns.end(), static_cast<std::size_t>(steps), column);
  }
  const auto changes_of = [&](const Bilinear& body) {
    std::map<int, Linear> changes;
    body.differentiate([&](int column, const Linear& slope) {
      if (at_x.stage[column] == Stage::uncertain) changes[column].add(slope, ways_[column]);
    });
    return changes;
  };
  const auto enter = [&](const std::vector<Row>& rows, std::vector<std::vector<Entry>>& entries) {
    for (int number = 0; const Row& row : rows) {
      for (const auto& [column, change] : changes_of(row.body))
        entries[column].push_back({.row = number, .change = change});
      ++number;
    }
  };
  enter(at_x.set, in_set_);
  enter(sides_, in_recourse_);
  for (const auto& [column, change] : changes_of(at_x.cost)) in_cost_[column] = change;
  find_forbidden();
}

// In a packing problem, a response that loses some of its y is still a response.
void Deviations::find_forbidden() {
  std::vector<bool> is_needed = factors_of(*form_);
  for (const Row& side : sides_) {
    for (const Term& term : side.body.linear.terms)
      is_needed[term.column] = is_needed[term.column] || term.coefficient > 0;
  }
  Point costs(form_->box.size());
  for (const Term& term : form_->cost.linear.terms) costs[term.column] += term.coefficient;
  for (const Row& side : sides_) {
    std::optional<Term>& forbidden = forbidden_.emplace_back();
    Linear rest = side.body.linear;
    const auto is_response = [&](const Term& term) { return form_->stage[term.column] == Stage::recourse; };
    if (std::erase_if(rest.terms, is_response) != 1 || !side.body.products.empty()) continue;
    const auto [column, coefficient] = *std::ranges::find_if(side.body.linear.terms, is_response);
    const double least = form_->box[column].lower;
    if (!is_needed[column] && std::isfinite(least) && range(rest, form_->box).lower + coefficient * least >= 0)
      forbidden = {.column = column, .coefficient = costs[column]};
  }
}

double Deviations::most_scenarios() const { return count_subsets_up_to(static_cast<double>(columns.size()), most); }

bool Deviations::has_room(const Point& point, int column, double share) const {
  return std::ranges::all_of(in_set_[column], [&](const Entry& entry) {
    return form_->set[entry.row].body.at(point) + share * entry.change.constant >= -tolerance::solver;
  });
}

std::vector<double> Deviations::losses(const Point& point, const std::vector<int>& open) const {
  // Each deviation keeps the slack that it takes from a row, so that any of them may come together.
  std::vector<std::optional<double>> slacks(sides_.size());
  std::vector<double> losses;
  for (const int column : open) {
    double& loss = losses.emplace_back(std::max(0.0, in_cost_[column].at(point)));
    for (const auto& [row, change] : in_recourse_[column]) {
      const double taken = -change.at(point);
      if (taken <= 0) continue;
      if (!slacks[row]) slacks[row] = sides_[row].body.at(point);
      if (double& slack = slacks[row].value(); taken <= slack + tolerance::rounding) {
        slack -= taken;
      } else if (const std::optional<Term>& lost = forbidden_[row]) {
        loss += std::max(0.0, -lost->coefficient * (point[lost->column] - form_->box[lost->column].lower));
      } else {
        loss = infinity;
        break;
      }
    }
  }
  return losses;
}

}  // namespace seawall
