#include "search/support.hpp"

#include <map>
#include <utility>

#include "mip/partition.hpp"

namespace seawall {

std::list<SetPart> SetPart::all_of(const Form& form, Solver& solver) {
  Partition partition(form.box.size());
  for (const Row& row : form.set) {
    for (const Term& term : row.body.linear.terms) partition.join(term.column, row.body.linear.terms.front().column);
  }
  std::map<int, std::pair<std::vector<int>, Program>> found;
  Binding binding(form.box.size());
  for (const int column : form.u) {
    auto& [columns, shares] = found[partition.root(column)];
    columns.push_back(column);
    binding[column] =
        form.box[column].lower + range(form.box[column]).width() * shares.add_variable(Domain{.upper = 1});
  }
  for (const Row& row : form.set) {
    if (row.body.linear.terms.empty()) continue;
    found[partition.root(row.body.linear.terms.front().column)].second.require(
        {.body = compose(row.body.linear, binding), .equation = row.equation});
  }
  std::list<SetPart> parts;
  for (auto& [root, part] : found) parts.emplace_back(std::move(part.first), std::move(part.second), solver);
  return parts;
}

SetPart::SetPart(std::vector<int> columns, Program shares, Solver& solver) : u(std::move(columns)), weights_(u.size()) {
  const auto is_budget = [](const Relation& row) {
    return !row.equation && std::ranges::all_of(row.body.terms, [](const Term& term) { return term.coefficient < 0; });
  };
  if (shares.rows.size() > 1 || !std::ranges::all_of(shares.rows, is_budget)) {
    lp_.emplace(std::move(shares), solver);
  } else if (!shares.rows.empty()) {
    budget_ = shares.rows.front().body.constant;
    for (const Term& term : shares.rows.front().body.terms) weights_[term.column] = -term.coefficient;
  }
}

double SetPart::effort() const {
  if (!lp_) return 0;
  const Program& lp = lp_->program;
  return KeptLp::effort(lp.rows.size(), lp.columns.size(), lp.size()).after(std::ssize(u) / 2);
}

double SetPart::most(const std::vector<Term>& slopes) {
  if (!lp_) return most_within_budget(slopes);
  // The LP's tolerances are absolute.
  double size = 0;
  for (const Term& term : slopes) size = std::max(size, std::abs(term.coefficient));
  if (size == 0) return 0;
  Linear direction;
  direction.terms = slopes;
  lp_->program.maximize((1 / size) * direction);
  const Solution best = lp_->solve();
  return best.solved() ? -size * best.bound : most_within_budget(slopes);
}

// A fractional knapsack. With no budget, it is the bound of the box.
double SetPart::most_within_budget(const std::vector<Term>& slopes) const {
  double sum = 0;
  std::vector<std::pair<double, double>> rates;
  for (const auto& [place, slope] : slopes) {
    if (slope > 0 && weights_[place] > 0) rates.emplace_back(slope / weights_[place], weights_[place]);
    if (slope > 0 && weights_[place] == 0) sum += slope;
  }
  std::ranges::make_heap(rates);
  for (double left = budget_; left > 0 && !rates.empty(); rates.pop_back()) {
    std::ranges::pop_heap(rates);
    const auto [rate, weight] = rates.back();
    sum += rate * std::min(left, weight);
    left -= weight;
  }
  return sum;
}

}  // namespace seawall
