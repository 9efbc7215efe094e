#include "form/switches.hpp"

#include <utility>

#include "form/classify.hpp"
#include "mip/kept_lp.hpp"
#include "mip/turn.hpp"

namespace seawall {
namespace {

struct SwitchRows {
  Switch found;
  /// The rows that shut the flows off.
  std::array<int, 2> rows{-1, -1};
};

// The switch must be free of cost and in just two rows. Each shuts one flow off at one of its values, and holds for
// either value while that flow is at its lower bound.
std::optional<SwitchRows> as_switch(const Form& form, int column, const std::vector<int>& rows) {
  const Domain& domain = form.box[column];
  if (domain.lower != 0 || domain.upper != 1 || rows.size() != 2) return std::nullopt;
  SwitchRows pair{.found = {.column = column}};
  for (const int number : rows) {
    const Row& row = form.recourse[number];
    Linear rest = row.body.linear;
    const auto is_flow = [&](const Term& term) {
      return form.stage[term.column] == Stage::recourse && term.column != column;
    };
    if (row.equation || !row.body.products.empty() || std::erase_if(rest.terms, is_flow) != 1) return std::nullopt;
    const auto [flow, coefficient] = *std::ranges::find_if(row.body.linear.terms, is_flow);
    const double least = form.box[flow].lower;
    if (form.box[flow].integer || coefficient > 0 || !std::isfinite(least) ||
        range(rest, form.box).lower + coefficient * least < 0)
      return std::nullopt;
    const std::size_t opened_by = rest.coefficient(column) > 0 ? 1 : 0;
    pair.rows.at(opened_by) = number;
    pair.found.flows.at(opened_by) = {.column = flow, .least = least};
  }
  const auto& [first, second] = pair.found.flows;
  const bool is_pair = std::ranges::min(pair.rows) >= 0 && first.column != second.column;
  return is_pair ? std::optional(pair) : std::nullopt;
}

// The moves of the response that no row and no bound can ever stop, and that cost nothing.
class FreeMoves {
 public:
  FreeMoves(const Form& form, const std::vector<SwitchRows>& pairs, Solver& solver)
      : form_(&form), moves_(form.box.size()), lp_(cone(pairs), solver) {}

  /// One that lowers both flows, whose own lower bounds do not count. Empty if there is none.
  std::vector<Term> lowering(const Switch& wanted) {
    const Box before = lp_.program.columns;
    for (const Switch::Flow& flow : wanted.flows) {
      if (moves_[flow.column].terms.empty()) return {};
    }
    for (const Switch::Flow& flow : wanted.flows)
      lp_.program.columns[moves_[flow.column].terms.front().column] = {.lower = -infinity, .upper = -1};
    const Solution found = lp_.solve();
    std::vector<Term> move;
    for (const int column : found.solved() && holds_exactly(found.values) ? form_->y : std::vector<int>()) {
      if (const double step = moves_[column].at(found.values); step != 0)
        move.push_back({.column = column, .coefficient = step});
    }
    lp_.program.columns = before;
    return move;
  }

 private:
  Program cone(const std::vector<SwitchRows>& pairs) {
    const std::vector<bool> factor = factors_of(*form_);
    std::vector<bool> is_flow(form_->box.size());
    for (const SwitchRows& pair : pairs) {
      for (const Switch::Flow& flow : pair.found.flows) is_flow[flow.column] = true;
    }
    Program lp;
    for (const int column : form_->continuous(form_->y)) {
      const Domain& domain = form_->box[column];
      const Domain way{.lower = std::isinf(domain.lower) ? -infinity : 0,
                       .upper = std::isinf(domain.upper) && !is_flow[column] ? infinity : 0};
      if (factor[column] || (way.lower == way.upper && !is_flow[column])) continue;
      moves_[column] = Linear::of(static_cast<int>(lp.columns.size()));
      lp.columns.push_back(way);
    }
    const auto require = [&](const Linear& body, bool equation) {
      const Linear change = compose(body - body.constant, moves_);
      if (!change.terms.empty()) lp.require({.body = change, .equation = equation});
    };
    for (const Row& row : form_->recourse) require(row.body.linear, row.equation);
    require(-form_->cost.linear, false);
    return lp;
  }

  // A move may be taken to any length, so the solver's tolerance will not do.
  [[nodiscard]] bool holds_exactly(const Point& values) const {
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (values[k] < lp_.program.columns[k].lower || values[k] > lp_.program.columns[k].upper) return false;
    }
    return std::ranges::all_of(lp_.program.rows, [&](const Relation& row) {
      double size = 0;
      for (const Term& term : row.body.terms) size += std::abs(term.coefficient * values[term.column]);
      return row.violation(values) <= rounding_of_sums * size;
    });
  }

  const Form* form_;
  Binding moves_;
  KeptLp lp_;
};

}  // namespace

std::size_t remove_redundant_switches(Form& form, Solver& solver) {
  if (!has_integer_recourse(form) || form.u.empty() || !solver.uses("redundant_switches")) return 0;
  const std::vector<std::vector<int>> rows_of = recourse_rows_of(form);
  std::vector<bool> is_tied = factors_of(form);
  for (const Term& term : form.cost.linear.terms) is_tied[term.column] = is_tied[term.column] || term.coefficient != 0;
  std::vector<SwitchRows> pairs;
  for (const int column : form.integers(form.y)) {
    if (auto one = is_tied[column] ? std::nullopt : as_switch(form, column, rows_of[column])) pairs.push_back(*one);
  }
  if (pairs.empty()) return 0;
  const Turn turn(solver, "redundant_switches");
  FreeMoves moves(form, pairs, solver);
  for (SwitchRows& pair : pairs) pair.found.move = moves.lowering(pair.found);
  std::erase_if(pairs, [](const SwitchRows& pair) { return pair.found.move.empty(); });
  for (auto& [found, rows] : pairs) {
    for (const int value : {0, 1}) {
      Linear& body = form.recourse[rows.at(value)].body.linear;
      body.add(value - Linear::of(found.column), body.coefficient(found.column)).compact();
    }
    form.box[found.column].upper = 0;
    form.switches.push_back(std::move(found));
  }
  remove_fixed(form);
  return pairs.size();
}

// No move raises a flow of another switch, so none undoes an earlier one.
void restore_switches(const std::vector<Switch>& switches, Point& point) {
  for (const auto& [column, flows, move] : switches) {
    const auto reach = [&](const Switch::Flow& flow) {
      const double step = std::ranges::find(move, flow.column, &Term::column)->coefficient;
      return std::max(0.0, (flow.least - point[flow.column]) / step);
    };
    const auto* const shut = std::ranges::min_element(flows, {}, reach);
    const double length = reach(*shut);
    for (const Term& term : move) point[term.column] += length * term.coefficient;
    point[shut->column] = shut->least;
    point[column] = shut == flows.begin() ? 1 : 0;
  }
}

}  // namespace seawall
