#include "provers/sparse_pattern.hpp"

#include <tuple>

#include "form/classify.hpp"
#include "form/partition.hpp"

namespace seawall {

SparsePattern::SparsePattern(const Form& form) : form_(&form), rows_of_(form.box.size()), is_static_(factors_of(form)) {
  for (int number = 0; const Row& row : form.recourse) {
    for (const Term& term : row.body.linear.terms) rows_of_[term.column].push_back(number);
    ++number;
  }
  for (const int column : form.integers(form.y)) is_static_[column] = true;
}

void SparsePattern::add(int column, int cause) {
  if (!is_static_[column] && pattern_[column].insert(cause).second) ++pairs_;
}

void SparsePattern::widen(double longest) {
  const Pattern old = pattern_;
  for (const Row& row : form_->recourse) {
    std::set<int> seen;
    const std::vector<int> responses = responses_in(row);
    if (static_cast<double>(responses.size()) > longest) continue;
    row.body.differentiate([&](int column, const Linear&) {
      if (form_->stage[column] == Stage::uncertain) seen.insert(column);
      if (const auto causes = old.find(column); causes != old.end())
        seen.insert(causes->second.begin(), causes->second.end());
    });
    for (const int column : responses) {
      for (const int cause : seen) add(column, cause);
    }
  }
}

// Long rows first, since a balance is longer than a ramp.
void SparsePattern::add_periods() {
  std::vector<const Row*> rows;
  for (const Row& row : form_->recourse) rows.push_back(&row);
  const auto must_join = [&](const Row* row) { return row->equation || form_->holds(row->body, Stage::uncertain); };
  std::ranges::stable_sort(rows, std::greater(),
                           [&](const Row* row) { return std::pair(must_join(row), responses_in(*row).size()); });
  Partition periods(form_->box.size());
  std::map<int, std::set<int>> causes;
  for (const int column : form_->u) causes[column] = {column};
  for (const Row* row : rows) {
    std::set<int> roots;
    row->body.differentiate([&](int column, const Linear&) {
      const Stage stage = form_->stage[column];
      if (stage == Stage::uncertain || (stage == Stage::recourse && !is_static_[column]))
        roots.insert(periods.root(column));
    });
    const auto is_uncertain = [&](int root) { return !causes[root].empty(); };
    if (roots.size() < 2 || (!must_join(row) && std::ranges::count_if(roots, is_uncertain) > 1)) continue;
    std::set<int> joined;
    for (const int root : roots) {
      if (causes[root].size() > joined.size()) joined.swap(causes[root]);
      joined.merge(causes[root]);
      periods.join(root, *roots.begin());
    }
    causes[periods.root(*roots.begin())] = std::move(joined);
  }
  for (const int column : form_->y) {
    const std::set<int>& own = causes[periods.root(column)];
    if (static_cast<double>(own.size()) > short_row) continue;
    for (const int cause : own) add(column, cause);
  }
}

// A pair is wanted if its reduced cost is more than the multiplier of the y's own bound can make up for. Where a row
// does not see a u, the cost's scenario stands in for that row's.
void SparsePattern::add_priced(const SolvedPolicy& solved) {
  std::vector<std::tuple<double, int, int>> ranked;
  Point costs(form_->box.size());
  for (const Term& term : form_->cost.linear.terms) costs[term.column] = term.coefficient;
  const auto of_cost = [&](int cause) { return solved.suspect[cause] - form_->box[cause].lower; };
  for (const int column : form_->y) {
    if (is_static_[column]) continue;
    double weight = costs[column];
    std::map<int, double> excess;
    for (const int number : rows_of_[column]) {
      const double coefficient = form_->recourse[number].body.linear.coefficient(column);
      const WeightedScenario& dual = solved.of_rows[number];
      weight -= coefficient * dual.weight;
      for (const auto& [cause, moment] : dual.moments)
        excess[cause] -= coefficient * (moment - dual.weight * of_cost(cause));
    }
    for (const auto& [cause, amount] : excess) {
      const double share = (amount + weight * of_cost(cause)) / range(form_->box[cause]).width();
      const double gain = std::max(std::min(weight, 0.0) - share, share - std::max(weight, 0.0));
      if (gain > 10 * tolerance::margin && !pattern_[column].contains(cause))
        ranked.emplace_back(-gain, column, cause);
    }
  }
  std::ranges::sort(ranked);
  ranked.resize(std::min(ranked.size(), std::max<std::size_t>(100, pairs_ / 2)));
  for (const auto& [gain, column, cause] : ranked) add(column, cause);
}

std::vector<int> SparsePattern::responses_in(const Row& row) const {
  std::vector<int> responses;
  for (const Term& term : row.body.linear.terms) {
    if (form_->stage[term.column] == Stage::recourse) responses.push_back(term.column);
  }
  return responses;
}

}  // namespace seawall
