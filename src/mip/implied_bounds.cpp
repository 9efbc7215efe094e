#include "mip/implied_bounds.hpp"

#include <map>
#include <set>
#include <utility>

namespace seawall {
namespace {

constexpr std::size_t most_gates = 3;

// For each column, binaries of which one must be 1 for the column to be positive. Empty if none are known.
std::vector<std::set<int>> find_gates(const Program& program) {
  constexpr int longest_chain = 3;
  std::vector<std::set<int>> gates(program.columns.size());
  for (int column = 0; std::cmp_less(column, gates.size()); ++column) {
    const Domain& domain = program.columns[column];
    if (domain.integer && domain.lower == 0) gates[column] = {column};
  }
  for (int pass = 0; pass < longest_chain; ++pass) {
    for (const Relation& row : program.rows) {
      std::set<int> feeding;
      const auto is_gated = [&](const Term& term) {
        if (term.coefficient < 0) return program.columns[term.column].lower >= 0;
        feeding.insert(gates[term.column].begin(), gates[term.column].end());
        return !gates[term.column].empty() && feeding.size() <= most_gates;
      };
      if (row.body.constant > 0 || !std::ranges::all_of(row.body.terms, is_gated)) continue;
      for (const Term& term : row.body.terms) {
        if (term.coefficient < 0 && gates[term.column].empty()) gates[term.column] = feeding;
      }
    }
  }
  return gates;
}

// For each column, the only row that is a reason for it to be positive. Negative if there is no such row.
std::vector<int> find_reasons(const Program& program) {
  constexpr int none = -1;
  constexpr int several = -2;
  std::vector<int> reasons(program.columns.size(), none);
  for (const Term& term : program.objective.terms) {
    if (term.coefficient < 0) reasons[term.column] = several;
  }
  for (int number = 0; std::cmp_less(number, program.rows.size()); ++number) {
    const Relation& row = program.rows[number];
    for (const Term& term : row.body.terms) {
      int& reason = reasons[term.column];
      if (row.equation || term.coefficient > 0) reason = reason == none && !row.equation ? number : several;
    }
  }
  return reasons;
}

Linear sum_of(const std::set<int>& gates) {
  Linear sum;
  for (const int gate : gates) sum += Linear::of(gate);
  return sum;
}

struct Flow {
  Linear amount;
  /// At least 1 if the amount is positive.
  Linear open;
};

// A row that asks for flows. Lowering them until it is tight keeps a solution optimal, so in some optimum they sum to
// no more than the need.
struct Demand {
  Linear need;
  Interval reach;
  std::vector<Flow> flows{};
};

std::vector<Demand> find_demands(const Program& program, const std::vector<std::set<int>>& gates) {
  const std::vector<int> reasons = find_reasons(program);
  std::vector<Demand> demands;
  for (int number = 0; std::cmp_less(number, program.rows.size()); ++number) {
    const Linear& body = program.rows[number].body;
    Linear need = -body;
    std::erase_if(need.terms,
                  [&](const Term& term) { return term.coefficient < 0 && program.columns[term.column].lower >= 0; });
    Demand demand{.need = need, .reach = program.range(need)};
    for (const Term& term : body.terms) {
      const Domain& domain = program.columns[term.column];
      if (reasons[term.column] != number || gates[term.column].empty() || domain.integer || domain.lower != 0) continue;
      demand.flows.push_back(
          {.amount = term.coefficient * Linear::of(term.column), .open = sum_of(gates[term.column])});
    }
    if (!demand.flows.empty() && demand.reach.upper > 0) demands.push_back(std::move(demand));
  }
  return demands;
}

void separate(const Demand& demand, const Point& point, Program& program) {
  const auto add_if_broken = [&](const Relation& bound) {
    if (bound.body.at(point) < -1e-3) program.require(bound);
  };
  // All flows together exceed their share of the least need by at most the need's own excess.
  Linear excess;
  for (const auto& [amount, open] : demand.flows) {
    if (std::isfinite(demand.reach.upper)) add_if_broken(amount <= demand.reach.upper * open);
    const Linear beyond = amount - demand.reach.lower * open;
    if (demand.reach.lower > 0 && beyond.at(point) > tolerance::margin) excess += beyond;
  }
  if (demand.reach.lower > 0 && demand.reach.width() > 0) add_if_broken(excess <= demand.need - demand.reach.lower);
}

// A row that lets flows draw on several capacities, seen from one of them. While that one is shut, the others must
// carry the flows; while it is open, no flow exceeds its need.
struct SharedCapacity {
  struct Load {
    Linear amount;
    /// Per unit of the demand's own flow.
    double weight;
    const Demand* demand;
  };

  Linear open;
  Linear others;
  std::vector<Load> loads;
};

std::vector<SharedCapacity> find_shared_capacities(const Program& program, const std::vector<std::set<int>>& gates,
                                                   const std::vector<Demand>& demands) {
  std::map<int, std::pair<double, const Demand*>> served;
  for (const Demand& demand : demands) {
    for (const Flow& flow : demand.flows)
      served[flow.amount.terms[0].column] = {flow.amount.terms[0].coefficient, &demand};
  }
  std::vector<SharedCapacity> found;
  for (const Relation& row : program.rows) {
    Linear capacity = row.body;
    std::erase_if(capacity.terms, [](const Term& term) { return term.coefficient < 0; });
    const auto may_be_negative = [&](const Term& term) { return program.columns[term.column].lower < 0; };
    if (capacity.terms.size() < 2 || capacity.terms.size() > most_gates || capacity.constant != 0 ||
        std::ranges::any_of(row.body.terms, may_be_negative)) {
      continue;
    }
    std::vector<SharedCapacity::Load> loads;
    for (const auto& [column, coefficient] : row.body.terms) {
      const auto flow = served.find(column);
      if (coefficient > 0 || flow == served.end()) continue;
      loads.push_back({.amount = -coefficient * Linear::of(column),
                       .weight = -coefficient / flow->second.first,
                       .demand = flow->second.second});
    }
    for (const auto& [column, coefficient] : capacity.terms) {
      if (loads.empty() || gates[column].empty()) continue;
      found.push_back(
          {.open = sum_of(gates[column]), .others = capacity - coefficient * Linear::of(column), .loads = loads});
    }
  }
  return found;
}

void separate(const SharedCapacity& capacity, const Point& point, Program& program) {
  Linear room = capacity.others;
  for (const auto& [amount, weight, demand] : capacity.loads) {
    if (amount.at(point) <= tolerance::margin) continue;
    const Interval reach = demand->reach;
    Linear allowed = amount;
    const auto try_bound = [&](const Linear& bound) {
      allowed = bound.at(point) < allowed.at(point) ? bound : allowed;
    };
    if (std::isfinite(reach.upper)) try_bound(weight * reach.upper * capacity.open);
    if (reach.lower > 0) try_bound(weight * (reach.lower * capacity.open + demand->need - reach.lower));
    room += allowed - amount;
  }
  if (room.at(point) < -1e-3) program.require(room >= 0);
}

}  // namespace

bool add_implied_bounds(Program& program, Solver& solver) {
  const std::vector<std::set<int>> gates = find_gates(program);
  const std::vector<Demand> demands = find_demands(program, gates);
  if (demands.empty() || !program.nonconvex.empty()) return false;
  const std::vector<SharedCapacity> capacities = find_shared_capacities(program, gates, demands);
  Program relaxed = program;
  relaxed.relax();
  Solution root;
  constexpr int most_rounds = 50;
  for (int round = 0; round < most_rounds; ++round) {
    root = solver.solve(relaxed, {.basis = &root.basis});
    if (!root.solved()) return false;
    const std::size_t before = relaxed.rows.size();
    for (const Demand& demand : demands) separate(demand, root.values, relaxed);
    for (const SharedCapacity& capacity : capacities) separate(capacity, root.values, relaxed);
    if (relaxed.rows.size() == before) break;
  }
  // Most were only steps on the way.
  const std::size_t before = program.rows.size();
  for (std::size_t k = before; k < relaxed.rows.size(); ++k) {
    if (relaxed.rows[k].body.at(root.values) <= 1e-3) program.rows.push_back(relaxed.rows[k]);
  }
  return program.rows.size() > before;
}

}  // namespace seawall
