#include "report/distribution.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "report/figure.hpp"
#include "report/html.hpp"
#include "report/listing.hpp"

namespace seawall::report {
namespace {

// The objective by its quantiles. A point of tiny weight that lies far out would flatten all the others.
std::string quantile_chart(const Distribution& distribution, const std::string& quantity) {
  constexpr double least_weight_shown = 1e-4;
  std::vector<std::pair<double, double>> points;
  for (std::size_t k = 0; k < distribution.weights.size(); ++k) {
    if (distribution.weights[k] >= least_weight_shown)
      points.emplace_back(distribution.objectives[k], distribution.weights[k]);
  }
  if (points.size() < 2) return "";
  std::ranges::sort(points);
  Figure plot("The " + quantity + " under the worst distribution",
              {.lower = points.front().first, .upper = points.back().first});
  plot.number_across({.lower = 0, .upper = 100}, 0, "Percentage of the outcomes, by rising " + quantity);
  std::string path = fmt::format("M{:.1f} {:.1f}", plot.x(0), plot.y(points.front().first));
  for (double share = 0; const auto& [objective, weight] : points)
    path += fmt::format("V{:.1f}H{:.1f}", plot.y(objective), plot.x(100 * (share += weight)));
  plot.add_path("robust", path);
  return side_by_side(plot.svg());
}

}  // namespace

std::string mean_in_words(const Distribution& distribution, const std::string& quantity) {
  if (distribution.tail == 1) return "the mean " + quantity;
  return fmt::format("the mean {} of the worst {:.6g}% of outcomes", quantity, 100 * distribution.tail);
}

std::vector<PointLine> point_lines(const Distribution& distribution, const Spell& spell) {
  constexpr std::size_t most_values = 6;
  const auto& [tail, points, weights, objectives] = distribution;
  std::vector<std::size_t> order(weights.size());
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(order, [&](std::size_t k) { return distribution.weights[k] == 0; });
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t k) { return distribution.weights[k]; });
  std::vector<PointLine> lines;
  for (const std::size_t k : order) {
    std::string values;
    for (std::size_t place = 0; place < std::min(most_values, points.names.size()); ++place)
      values += fmt::format("{}{} = {}", place > 0 ? ", " : "", points.names[place], spell(points.rows[k][place]));
    if (points.names.size() > most_values) values += fmt::format(", and {} more", points.names.size() - most_values);
    lines.push_back({.weight = spell(weights[k]),
                     .objective = spell(objectives[k]),
                     .sample = points.labels.empty() ? "" : points.labels[k],
                     .values = values});
  }
  return lines;
}

std::string distribution_section(const Distribution& distribution, const std::string& quantity) {
  std::vector<PointLine> lines = point_lines(distribution, number);
  if (lines.empty()) return "";
  const std::size_t count = lines.size();
  lines.resize(std::min(count, most_rows));
  const bool has_samples = !distribution.points.labels.empty();
  std::string table = fmt::format(
      R"(<table class="reasons"><tr><th class="n">Weight</th><th class="n">Objective</th>{}<th>Point</th></tr>)",
      has_samples ? "<th>Sample</th>" : "");
  for (const auto& [weight, objective, sample, values] : lines) {
    table += fmt::format(R"(<tr><td class="n">{}</td><td class="n">{}</td>{}<td class="name">{}</td></tr>)", weight,
                         objective, has_samples ? R"(<td class="name">)" + text(sample) + "</td>" : "", text(values));
  }
  table += "</table>" + beyond_most_rows(count);
  if (count > short_list) table = fmt::format("<details><summary>Its {} points</summary>{}</details>", count, table);
  return quantile_chart(distribution, quantity) + table;
}

}  // namespace seawall::report
