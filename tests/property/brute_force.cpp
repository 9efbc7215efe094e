#include "property/brute_force.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <utility>

namespace tiny {
namespace {

using Point = std::vector<double>;

// An inequality `sum >= 0` in a constant, the level of the cost, two continuous u and three continuous y.
enum Slot : std::uint8_t { one, level, first_u, second_u, first_y, slots = first_y + 3 };
using Inequality = std::array<double, slots>;
using Corner = std::array<double, 2>;
using Polygon = std::vector<Corner>;

constexpr double highest_cost = 1e5;
constexpr double edge = 1e-9;

Inequality mix(const Inequality& first, double first_weight, const Inequality& second, double second_weight) {
  Inequality sum{};
  for (int slot = 0; slot < slots; ++slot)
    sum.at(slot) = first_weight * first.at(slot) + second_weight * second.at(slot);
  return sum;
}

Inequality shifted(Inequality row, double sign, double shift) {
  row = mix(row, sign, row, 0);
  row[one] += shift;
  return row;
}

std::vector<Inequality> eliminate(const std::vector<Inequality>& rows, int slot) {
  std::vector<Inequality> left;
  for (const Inequality& above : rows) {
    if (std::abs(above.at(slot)) < 1e-12) left.push_back(above);
    for (const Inequality& below : rows) {
      if (above.at(slot) < 1e-12 || below.at(slot) > -1e-12) continue;
      const double total = above.at(slot) - below.at(slot);
      left.push_back(mix(above, -below.at(slot) / total, below, above.at(slot) / total));
    }
  }
  return left;
}

double value_at(const Inequality& row, const Corner& corner, double cost) {
  return row[one] + row[level] * cost + row[first_u] * corner[0] + row[second_u] * corner[1];
}

Polygon clip(const Polygon& polygon, const Inequality& row, double cost) {
  Polygon kept;
  for (std::size_t k = 0; k < polygon.size(); ++k) {
    const Corner& from = polygon[k];
    const Corner& to = polygon[(k + 1) % polygon.size()];
    const double here = value_at(row, from, cost);
    const double there = value_at(row, to, cost);
    if (here >= 0) kept.push_back(from);
    if ((here >= 0) == (there >= 0)) continue;
    const double share = here / (here - there);
    kept.push_back({from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])});
  }
  return kept;
}

class BruteForce {
 public:
  BruteForce(const Model& model, double tolerance)
      : model_(&model), tolerance_(tolerance), slot_(model.variables.size(), one) {
    int next_u = first_u;
    int next_y = first_y;
    for (std::size_t k = 0; k < slot_.size(); ++k) {
      const Variable& variable = model.variables[k];
      if (!variable.integer && variable.kind != Kind::x) slot_[k] = variable.kind == Kind::u ? next_u++ : next_y++;
    }
  }

  /// Calls `visit` for each choice of the stage's integers, and of a continuous x from the grid.
  // NOLINTNEXTLINE(misc-no-recursion)
  void enumerate(Kind kind, Point& point, const std::function<void()>& visit, std::size_t next = 0) const {
    while (next < point.size() && (model_->variables[next].kind != kind || slot_[next] != one)) ++next;
    if (next == point.size()) {
      visit();
      return;
    }
    const Variable& variable = model_->variables[next];
    const int parts = variable.integer ? 1 : 6;
    for (int step = 0; step <= parts * (variable.upper - variable.lower); ++step) {
      point[next] = variable.lower + static_cast<double>(step) / parts;
      enumerate(kind, point, visit, next + 1);
    }
  }

  /// May return early with any value from `enough` up.
  [[nodiscard]] double worst_case(Point point, double enough) const {
    double worst = -highest_cost;
    bool any_scenario = false;
    enumerate(Kind::u, point, [&] {
      Polygon scenarios{{-50, -50}, {50, -50}, {50, 50}, {-50, 50}};
      for (const Inequality& row : inequalities(point, true)) scenarios = clip(scenarios, shifted(row, 1, edge), 0);
      if (scenarios.empty() || worst >= enough) return;
      any_scenario = true;
      std::vector<std::vector<Inequality>> covers;
      enumerate(Kind::y, point, [&] {
        covers.push_back(inequalities(point, false));
        for (int slot = first_y; slot < slots; ++slot) covers.back() = eliminate(covers.back(), slot);
      });
      if (!escapes(scenarios, covers, 0, worst)) return;
      double above = std::min(enough, highest_cost);
      if (escapes(scenarios, covers, 0, above)) worst = above = unlimited;
      while (above - worst > 1e-7) {
        const double middle = (worst + above) / 2;
        (escapes(scenarios, covers, 0, middle) ? worst : above) = middle;
      }
    });
    if (!any_scenario) return unlimited;
    return worst == -highest_cost ? -unlimited : worst;
  }

 private:
  [[nodiscard]] Inequality sum_of(const std::vector<Term>& terms, const Point& point) const {
    Inequality sum{};
    for (const Term& term : terms) {
      double coefficient = term.coefficient;
      int slot = one;
      for (const int variable : {term.first, term.second}) {
        if (variable != none && slot_[variable] == one) coefficient *= point[variable];
        if (variable != none && slot_[variable] != one) slot = slot_[variable];
      }
      sum.at(slot) += coefficient;
    }
    return sum;
  }

  // The set's rows, or all the others with the row `cost <= level`. A first-stage row is just a recourse row without y.
  [[nodiscard]] std::vector<Inequality> inequalities(const Point& point, bool of_set) const {
    std::vector<Inequality> rows;
    const auto add = [&](const std::vector<Term>& terms, double lower, double upper) {
      const Inequality sum = sum_of(terms, point);
      if (lower > -unlimited) rows.push_back(shifted(sum, 1, -lower));
      if (upper < unlimited) rows.push_back(shifted(sum, -1, upper));
    };
    for (const Row& row : model_->rows) {
      if (row.in_set == of_set) add(row.terms, row.lower, row.upper);
    }
    for (int k = 0; std::cmp_less(k, point.size()); ++k) {
      const Variable& variable = model_->variables[k];
      if ((variable.kind == Kind::u) != of_set) continue;
      add({{.coefficient = 1, .first = k}}, variable.lower, variable.hides_upper ? unlimited : variable.upper);
    }
    if (of_set) return rows;
    rows.push_back(shifted(sum_of(model_->cost, point), -1, -model_->constant));
    rows.back()[level] = 1;
    return rows;
  }

  // Whether the polygon has a point that no response from `next` on can serve at this cost.
  // NOLINTNEXTLINE(misc-no-recursion)
  [[nodiscard]] bool escapes(Polygon polygon, const std::vector<std::vector<Inequality>>& covers, std::size_t next,
                             double cost) const {
    if (polygon.empty() || next == covers.size()) return !polygon.empty();
    for (const Inequality& row : covers[next]) {
      const Polygon outside = clip(polygon, shifted(row, -1, -tolerance_), cost);
      if (outside.empty()) continue;
      if (escapes(outside, covers, next + 1, cost)) return true;
      polygon = clip(polygon, shifted(row, 1, tolerance_), cost);
    }
    return false;
  }

  const Model* model_;
  double tolerance_;
  std::vector<int> slot_;
};

}  // namespace

double worst_case(const Model& model, const Point& point, double tolerance) {
  return BruteForce(model, tolerance).worst_case(point, unlimited);
}

// The least cost along the rays of the recourse, with the integer u in the place of a decision.
bool may_gain_without_end(Model model) {
  const auto has_ray = [&](int index) {
    return index != none && model.variables[index].kind == Kind::y && !model.variables[index].integer;
  };
  const auto has_none = [&](const Term& term) { return !has_ray(term.first) && !has_ray(term.second); };
  const auto to_zero = [](auto& bounded) {
    for (double* end : {&bounded.lower, &bounded.upper}) *end = std::isinf(*end) ? *end : 0;
  };
  std::erase_if(model.rows, [](const Row& row) { return row.in_set; });
  for (Row& row : model.rows) {
    std::erase_if(row.terms, has_none);
    to_zero(row);
  }
  std::erase_if(model.cost, has_none);
  for (Variable& variable : model.variables) {
    if (variable.kind == Kind::u && variable.integer) {
      variable.kind = Kind::x;
    } else {
      to_zero(variable);
    }
  }
  return best_on_grid(model) == -unlimited;
}

double best_on_grid(const Model& model) {
  const BruteForce brute_force(model, 100 * edge);
  double best = unlimited;
  Point point(model.variables.size());
  brute_force.enumerate(Kind::x, point, [&] {
    if (best > -unlimited) best = std::min(best, brute_force.worst_case(point, best));
  });
  return best;
}

}  // namespace tiny
