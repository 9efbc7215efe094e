#include "form/allocations.hpp"

#include <utility>

#include "mip/tolerances.hpp"
#include "tuning/constants.hpp"

namespace seawall {

std::size_t place_among(Point& values, double value) {
  const double slack = rounding_of_sums * 1000 * std::max(1.0, std::abs(value));
  const auto place = std::ranges::find_if(values, [&](double old) { return std::abs(old - value) <= slack; });
  if (place != values.end()) return place - values.begin();
  values.push_back(value);
  return values.size() - 1;
}

std::optional<Allocations> Allocations::of(const std::vector<Point>& uses, double budget) {
  Allocations all;
  Point used{0};
  std::size_t arcs = 0;
  for (const Point& options : uses) {
    Layer& layer = all.layers_.emplace_back();
    Point next;
    for (std::size_t from = 0; from < used.size(); ++from) {
      for (std::size_t option = 0; option < options.size(); ++option) {
        const double total = used[from] + options[option];
        if (total > budget + tolerance::solver) continue;
        const std::size_t to = place_among(next, &options == &uses.back() ? 0 : total);
        layer.arcs.push_back({.from = from, .to = to, .option = option});
      }
    }
    layer.ends = next.size();
    arcs += layer.arcs.size() > 1 ? layer.arcs.size() : 0;
    if (next.empty() || next.size() > tuning::blocks::most_totals || arcs > tuning::blocks::most_arcs)
      return std::nullopt;
    used = std::move(next);
  }
  return all;
}

std::vector<std::size_t> Allocations::costliest(const std::vector<Point>& costs) const {
  std::vector<std::vector<const Arc*>> last_arcs;
  Point lengths{0};
  for (std::size_t block = 0; block < layers_.size(); ++block) {
    Point next(layers_[block].ends);
    std::vector<const Arc*>& last = last_arcs.emplace_back(next.size());
    for (const Arc& arc : layers_[block].arcs) {
      const double length = lengths[arc.from] + costs[block][arc.option];
      if (last[arc.to] == nullptr || length > next[arc.to])
        std::tie(next[arc.to], last[arc.to]) = std::pair(length, &arc);
    }
    lengths = std::move(next);
  }
  std::vector<std::size_t> options(layers_.size());
  for (std::size_t block = layers_.size(), node = 0; block-- > 0;) {
    const Arc& arc = *last_arcs[block][node];
    options[block] = arc.option;
    node = arc.from;
  }
  return options;
}

Linear Allocations::add_costliest(Program& program, const std::vector<std::vector<Linear>>& costs) const {
  std::vector<Linear> lengths(1);
  for (std::size_t block = 0; block < layers_.size(); ++block) {
    const auto& [arcs, ends] = layers_[block];
    if (lengths.size() == 1 && arcs.size() == 1) {
      lengths.front() += costs[block][arcs.front().option];
      continue;
    }
    std::vector<Linear> next(ends);
    for (Linear& length : next) length = program.add_variable(free_domain);
    for (const auto& [from, to, option] : arcs) program.require(next[to] >= lengths[from] + costs[block][option]);
    lengths = std::move(next);
  }
  return lengths.front();
}

}  // namespace seawall
