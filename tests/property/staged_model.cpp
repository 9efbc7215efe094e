#include "property/staged_model.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "property/dice.hpp"

namespace tiny {

using seawall::Domain;
using seawall::Expression;
using seawall::infinity;
using seawall::Stage;

// A stock with orders, sales of its excess and shortages, and some rows that are drawn at random.
StagedModel::StagedModel(StagedSet set, bool has_setups, std::uint32_t seed) : set_(set), has_setups_(has_setups) {
  Dice dice(seed);
  const auto power = [&] { return std::pow(10, dice.roll(-3, 3)); };
  const auto add = [&](Stage stage, int period, Domain domain, int price) {
    columns_.push_back({.stage = stage, .period = period, .domain = domain, .unit = domain.integer ? 1 : power()});
    cost_.entries.push_back({.coefficient = 1.0 * price, .column = static_cast<int>(columns_.size()) - 1});
    return cost_.entries.back().column;
  };
  const auto require = [&](std::vector<Entry> entries, bool is_equation = false) {
    rows_.push_back({.entries = std::move(entries), .is_equation = is_equation, .unit = power()});
  };
  const bool is_finite = set == StagedSet::binary || set == StagedSet::integer || set == StagedSet::protected_binary;
  const bool is_wide = set == StagedSet::integer || set == StagedSet::ramps;
  const bool is_cumulative = dice.chance(30);
  const bool is_strict = dice.chance(25);
  const int delay = dice.roll(0, 2);
  periods = dice.roll(2, has_setups ? 3 : 4);
  maximizes = dice.chance(30);
  cost_.entries.push_back({.coefficient = 1.0 * dice.roll(-40, 40)});
  const int size = add(Stage::first_stage, 0, {.upper = 9, .integer = dice.chance(40)}, dice.roll(1, 4));
  std::vector<Entry> stock{{.coefficient = 1, .column = add(Stage::first_stage, 0, {.upper = 8}, dice.roll(1, 3))}};
  Sum budget{.entries = {{.coefficient = 1.0 * dice.roll(1, 2)}}};
  if (set == StagedSet::protected_binary)
    budget.entries.push_back(
        {.coefficient = -1, .column = guard_ = add(Stage::first_stage, 0, seawall::binary, dice.roll(1, 12))});
  for (int period = 1; period <= periods; ++period) {
    Sum own_budget{.entries = {{.coefficient = 1}}};
    stock.push_back({.coefficient = -1.0 * dice.roll(1, 4)});
    for (int count = !is_wide && periods < 4 ? dice.roll(1, 2) : 1; count > 0; --count) {
      const Domain domain{.lower = set == StagedSet::ball ? -1.0 : 0, .upper = is_wide ? 2.0 : 1, .integer = is_finite};
      const int u =
          uncertain_.emplace_back(add(Stage::uncertain, period, domain, dice.chance(20) ? dice.roll(-2, 2) : 0));
      stock.push_back({.coefficient = 1.0 * dice.nonzero(-5, 2), .column = u});
      for (Sum* sum : {&budget, &own_budget}) sum->entries.push_back({.coefficient = -1, .column = u});
    }
    if (set == StagedSet::each_period) set_rows_.push_back(own_budget);
    const int u = uncertain_.back();
    for (const double sign : set == StagedSet::ramps && period > 1 ? std::vector{1.0, -1.0} : std::vector<double>()) {
      set_rows_.push_back({.entries = {{.coefficient = 1},
                                       {.coefficient = sign, .column = u},
                                       {.coefficient = -sign, .column = uncertain_[period - 2]}}});
    }
    const int placed = std::max(0, period - delay);
    const int order = add(Stage::recourse, placed, {.upper = 9}, dice.roll(1, 4));
    stock.push_back({.coefficient = 1, .column = order});
    if (placed < period && set != StagedSet::protected_binary && dice.chance(15))
      cost_.entries.push_back({.coefficient = 1.0 * dice.nonzero(-2, 2), .column = order, .factor = u});
    std::vector<Entry> room{{.coefficient = 1, .column = size}, {.coefficient = -1, .column = order}};
    if (dice.chance(20)) room.push_back({.coefficient = -0.25, .column = size, .factor = u});
    require(room);
    if ((is_finite || (placed < period && !is_cumulative)) && set != StagedSet::protected_binary && dice.chance(20))
      stock.push_back({.coefficient = -0.25, .column = order, .factor = u});
    if (has_setups)
      require({{.coefficient = 9, .column = add(Stage::recourse, placed, seawall::binary, dice.roll(1, 6))},
               {.coefficient = -1, .column = order}});
    if (!is_strict) stock.push_back({.coefficient = 1, .column = add(Stage::recourse, period, {}, dice.roll(5, 12))});
    if (dice.chance(50))
      stock.push_back({.coefficient = -1, .column = add(Stage::recourse, period, {.upper = 3}, dice.roll(-3, 1))});
    const int level = add(Stage::recourse, period,
                          {.upper = is_strict || dice.chance(30) ? 1.0 * dice.roll(5, 14) : infinity}, dice.roll(0, 2));
    std::vector<Entry> balance = stock;
    balance.push_back({.coefficient = -1, .column = level});
    require(balance, true);
    if (!is_cumulative) stock = {{.coefficient = 1, .column = level}};
    if (!dice.chance(40)) continue;
    std::vector<Entry> side{{.coefficient = 1.0 * dice.roll(0, 6)},
                            {.coefficient = 1, .column = add(Stage::recourse, period, {}, dice.roll(1, 5))}};
    for (int count = 0; count < 3; ++count)
      side.push_back({.coefficient = 1.0 * dice.nonzero(-2, 2), .column = dice.roll(0, level)});
    require(side);
  }
  if (set == StagedSet::overall || set == StagedSet::binary || set == StagedSet::protected_binary)
    set_rows_.push_back(budget);
  if (set != StagedSet::ball) return;
  Sum& ball = set_rows_.emplace_back(Sum{.entries = {{.coefficient = 1}}});
  for (const int u : uncertain_) ball.entries.push_back({.coefficient = -1, .column = u, .factor = u});
}

double StagedModel::value_of(const Sum& sum, const Path& point) {
  double total = 0;
  for (const auto& [coefficient, column, factor] : sum.entries)
    total += coefficient * (column < 0 ? 1 : point[column]) * (factor < 0 ? 1 : point[factor]);
  return total;
}

Expression StagedModel::written(const Sum& sum, const std::vector<Expression>& columns) {
  Expression total;
  for (const auto& [coefficient, column, factor] : sum.entries)
    total += coefficient * (column < 0 ? 1 : columns[column]) * (factor < 0 ? 1 : columns[factor]);
  return total;
}

void StagedModel::make_cost_cancel(double optimum) {
  constexpr double factor = 1000;
  for (Entry& entry : cost_.entries) entry.coefficient *= factor;
  cost_.entries.push_back({.coefficient = -factor * optimum});
}

seawall::Model StagedModel::model(bool other_units) const {
  seawall::Model m;
  std::vector<Expression> columns;
  for (const auto& [stage, period, domain, own_unit] : columns_) {
    const double unit = other_units ? own_unit : 1;
    const Domain scaled{.lower = domain.lower * unit, .upper = domain.upper * unit, .integer = domain.integer};
    const std::string own = name(static_cast<int>(columns.size()));
    const seawall::Variable variable = stage == Stage::first_stage ? m.first_stage(own, scaled)
                                       : stage == Stage::uncertain ? m.uncertain(own, scaled)
                                                                   : m.recourse(own, scaled);
    m.period(period, {variable});
    columns.push_back(variable / unit);
  }
  for (const Sum& row : rows_) {
    const Expression body = (other_units ? row.unit : 1) * written(row, columns);
    m.require(row.is_equation ? body == 0 : body >= 0);
  }
  for (const Sum& row : set_rows_) m.uncertainty(written(row, columns) >= 0);
  maximizes ? m.maximize(-written(cost_, columns)) : m.minimize(written(cost_, columns));
  return m;
}

// All whole points. They hold the vertices of these polytopes, and lie on the ball's axes.
std::vector<StagedModel::Path> StagedModel::vertex_paths(double protection) const {
  std::vector<Path> paths{Path(columns_.size())};
  if (guard_ >= 0) paths.front()[guard_] = protection;
  for (const int u : uncertain_) {
    for (Path path : std::exchange(paths, {})) {
      for (int value = static_cast<int>(columns_[u].domain.lower); value <= columns_[u].domain.upper; ++value) {
        path[u] = value;
        if (std::ranges::all_of(set_rows_, [&](const Sum& row) { return value_of(row, path) >= 0; }))
          paths.push_back(path);
      }
    }
  }
  return paths;
}

bool StagedModel::tree_is_exact() const {
  if (set_ == StagedSet::box || set_ == StagedSet::each_period) return !has_setups_;
  return set_ != StagedSet::overall && set_ != StagedSet::ball && set_ != StagedSet::ramps;
}

std::optional<double> StagedModel::tree_value(double protection) const {
  seawall::Model tree;
  const seawall::Variable worst = tree.first_stage("worst", {.lower = -infinity});
  // By its column and by all that it has seen.
  std::map<std::pair<int, Path>, Expression> copies;
  for (const Path& path : vertex_paths(protection)) {
    std::vector<Expression> columns;
    for (int column = 0; const Column& own : columns_) {
      Path seen;
      for (const int u : uncertain_) seen.push_back(columns_[u].period <= own.period ? path[u] : 0);
      const auto [copy, is_new] = copies.try_emplace({column, seen}, path[column]);
      if (is_new && own.stage != Stage::uncertain && column != guard_)
        copy->second = tree.first_stage("copy" + std::to_string(copies.size()), own.domain);
      columns.push_back(copy->second);
      ++column;
    }
    for (const Sum& row : rows_)
      tree.require(row.is_equation ? written(row, columns) == 0 : written(row, columns) >= 0);
    tree.require(worst >= written(cost_, columns));
  }
  tree.minimize(worst);
  return tree.solve({.gap = 1e-7, .threads = 1}).objective;
}

std::optional<double> StagedModel::tree_value() const {
  const double least =
      std::min(tree_value(0).value_or(infinity), guard_ < 0 ? infinity : tree_value(1).value_or(infinity));
  return least < infinity ? std::optional(least) : std::nullopt;
}

std::vector<StagedModel::Path> StagedModel::paths(const seawall::Values& decision) const {
  std::vector<Path> all = vertex_paths(guard_ < 0 ? 0 : decision.at(name(guard_)));
  const std::size_t vertices = all.size();
  for (std::size_t k = 0; k < vertices && !columns_[uncertain_.front()].domain.integer; k += 3) {
    Path between = all[k];
    // On a ball, such a mix of two axes lies on the edge.
    const Path& other = all[(7 * k + 1) % vertices];
    const bool are_square = std::ranges::none_of(uncertain_, [&](int u) { return between[u] * other[u] != 0; });
    const double share = set_ == StagedSet::ball && are_square ? 0.8 : 0.4;
    for (const int u : uncertain_) between[u] = 0.6 * between[u] + share * other[u];
    all.push_back(std::move(between));
  }
  return all;
}

seawall::Values StagedModel::history(const Path& path, int period, bool other_units) const {
  seawall::Values values;
  for (const int u : uncertain_) {
    if (columns_[u].period <= period) values.set(name(u), path[u] * (other_units ? columns_[u].unit : 1));
  }
  return values;
}

double StagedModel::cost_of(const seawall::Result& run, bool other_units) const {
  constexpr double tolerance = 1e-5;
  Path point;
  for (const auto& [stage, period, domain, unit] : columns_) {
    const seawall::Values& later = stage == Stage::uncertain ? run.worst_case : run.recourse;
    const std::string own = name(static_cast<int>(point.size()));
    const double value =
        point.emplace_back((stage == Stage::first_stage ? run.first_stage : later).at(own) / (other_units ? unit : 1));
    if (std::abs(value - std::clamp(domain.integer ? std::round(value) : value, domain.lower, domain.upper)) >
        tolerance)
      return infinity;
  }
  const auto is_missed = [&](const Sum& row) {
    return value_of(row, point) < -tolerance || (row.is_equation && value_of(row, point) > tolerance);
  };
  return std::ranges::any_of(rows_, is_missed) ? infinity : value_of(cost_, point);
}

}  // namespace tiny
