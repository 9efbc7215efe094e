#include "report/backtest.hpp"

#include <fmt/format.h>

#include <array>
#include <map>
#include <set>

#include "report/figure.hpp"
#include "report/html.hpp"
#include "report/verdict.hpp"

namespace seawall::report {
namespace {

constexpr std::array<const char*, 2> row_styles{"dots inside", "dots outside"};

std::size_t style_of(const ScenarioResult& row) { return row.in_set == false ? 1 : 0; }

// However many rows there are, each pixel is drawn once.
template <class Draw>
std::string marks(const std::vector<ScenarioResult>& rows, const Draw& draw) {
  std::set<std::string> distinct;
  for (std::size_t k = 0; k < rows.size(); ++k) distinct.insert(draw(static_cast<double>(k), rows[k]));
  std::string path;
  for (const std::string& mark : distinct) path += mark;
  return path;
}

std::string row_by_row(const Result& result, Interval span, const std::string& quantity) {
  const std::vector<ScenarioResult>& rows = result.scenarios;
  Figure plot(quantity + " in each scenario", span);
  std::vector<std::string> names;
  for (const ScenarioResult& row : rows)
    names.push_back(row.label.empty() ? std::to_string(names.size() + 1) : row.label);
  plot.name_across(names, quantity + " in each row of the table");
  for (std::size_t style = 0; style < row_styles.size(); ++style) {
    plot.add_path(row_styles.at(style) + std::string(rows.size() > 500 ? " many" : ""),
                  marks(rows, [&](double k, const ScenarioResult& row) {
                    if (!row.objective || style_of(row) != style) return std::string();
                    return fmt::format("M{:.0f} {:.0f}h0", plot.x(k), plot.y(*row.objective));
                  }));
  }
  plot.add_path("failed", marks(rows, [&](double k, const ScenarioResult& row) {
                  return row.status == Status::infeasible ? fmt::format("M{:.0f} 0v8", plot.x(k)) : "";
                }));
  if (result.objective) {
    plot.add_path("guarantee",
                  fmt::format("M{:.1f} {:.1f}H{:.1f}", plot.xs().lower, plot.y(*result.objective), plot.xs().upper));
  }
  return plot.svg();
}

std::string histogram(const Result& result, Interval span, const std::string& quantity) {
  const Axis axis(span, 0, {});
  const double bin_width = axis.step / (result.scenarios.size() < 100 ? 4 : 10);
  const double last_bin = std::round(axis.last * axis.step / bin_width) - 1;
  std::map<double, std::array<double, 2>> bins;
  double highest = 0;
  for (const ScenarioResult& row : result.scenarios) {
    if (!row.objective) continue;
    std::array<double, 2>& bin = bins[std::min(std::floor(*row.objective / bin_width), last_bin)];
    ++bin.at(style_of(row));
    highest = std::max(highest, bin[0] + bin[1]);
  }
  Figure plot("How many scenarios reach each value", {.lower = 0, .upper = highest}, 1);
  plot.number_across(span, 0, quantity + ", and how many rows have it");
  for (const auto& [bin, counts] : bins) {
    const double left = plot.x(bin * bin_width);
    double below = 0;
    for (std::size_t style = 0; style < counts.size(); below += counts.at(style++)) {
      if (counts.at(style) == 0) continue;
      // A single bad day must not vanish beside thousands of good ones.
      const double height = std::max(1.5, plot.y(0) - plot.y(counts.at(style)));
      plot.add(fmt::format(R"(<rect class="{}" x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}"/>)",
                           row_styles.at(style), left + 0.5, plot.y(below) - height,
                           plot.x((bin + 1) * bin_width) - left - 1, height));
    }
  }
  if (result.objective) {
    plot.add_path("guarantee",
                  fmt::format("M{:.1f} {:.1f}V{:.1f}", plot.x(*result.objective), plot.ys().lower, plot.ys().upper));
  }
  return plot.svg();
}

std::string pictures(const Result& result, const ScenarioSummary& summary, const std::string& quantity) {
  if (!summary.best || !summary.worst) return "";
  const auto [least, most] =
      std::ranges::minmax({*summary.best, *summary.worst, result.objective.value_or(*summary.best)});
  const Interval span{.lower = least, .upper = most};
  Keys keys{{row_styles[0], "In the set"}};
  if (summary.outside_set > 0) keys.emplace_back(row_styles[1], "Outside the set");
  if (summary.infeasible > 0) keys.emplace_back("failed", "No recourse");
  if (result.objective)
    keys.emplace_back("guarantee", (!result.distribution            ? "Guarantee, "
                                    : result.distribution->tail < 1 ? "Guarantee on the tail, "
                                                                    : "Guarantee on the mean, ") +
                                       number(*result.objective));
  return legend(keys) + side_by_side(row_by_row(result, span, quantity) + histogram(result, span, quantity));
}

}  // namespace

std::string backtest(const Result& result, bool maximizes) {
  if (!result.summary) return "";
  auto lines = summary_lines(result, number);
  if (const std::optional<double> guarantee = result.objective; guarantee && !result.distribution) {
    const auto worse = std::ranges::count_if(result.scenarios, [&](const ScenarioResult& row) {
      const double excess = (maximizes ? -1 : 1) * (row.objective.value_or(*guarantee) - *guarantee);
      return excess > 1e-6 * std::max(1.0, std::abs(*guarantee));
    });
    lines.emplace_back("Beyond the guarantee", number(static_cast<double>(worse)));
  }
  std::string html = pictures(result, *result.summary, maximizes ? "Objective" : "Cost") + "<table>";
  for (const auto& [label, value] : lines)
    html += fmt::format("<tr><td>{}</td><td>{}</td></tr>", text(label), text(value));
  return html + "</table>";
}

}  // namespace seawall::report
