#include "report/plans.hpp"

#include <fmt/format.h>

#include <array>
#include <span>

#include "report/curves.hpp"
#include "report/figure.hpp"
#include "report/html.hpp"
#include "report/verdict.hpp"

namespace seawall::report {
namespace {

std::string pair_table(const std::string& heading, std::span<const Pair> pairs) {
  std::string html = fmt::format(
      R"(<table class="pairs"><tr><th>{}</th><th class="n">Nominal plan</th><th class="n">Robust plan</th></tr>)",
      heading);
  for (const auto& [name, nominal, robust] : pairs.first(std::min(pairs.size(), most_rows))) {
    html += fmt::format(R"(<tr><td class="name">{}</td><td class="n">{}</td><td class="n">{}</td></tr>)", text(name),
                        nominal, robust);
  }
  return html + "</table>" + beyond_most_rows(pairs.size());
}

// A line for each plan, from its nominal cost to its worst. Where robustness pays, they cross.
std::string slopes(const Plan& nominal, const Plan& robust, const std::string& quantity) {
  if (!nominal.nominal_cost || !nominal.worst_cost || !robust.nominal_cost || !robust.worst_cost) return "";
  const auto [least, most] =
      std::ranges::minmax({*nominal.nominal_cost, *nominal.worst_cost, *robust.nominal_cost, *robust.worst_cost});
  Figure plot("The " + quantity + " of both plans", {.lower = least, .upper = most});
  plot.name_across({"Nominal scenario", "Worst case"});
  const auto draw = [&](const char* style, double from, double to) {
    plot.add(fmt::format(R"(<g class="{0}"><path d="M{1:.1f} {2:.1f}L{3:.1f} {4:.1f}"/>)"
                         R"(<circle cx="{1:.1f}" cy="{2:.1f}" r="4"/><circle cx="{3:.1f}" cy="{4:.1f}" r="4"/></g>)",
                         style, plot.x(0), plot.y(from), plot.x(1), plot.y(to)));
  };
  draw("robust", *robust.nominal_cost, *robust.worst_cost);
  draw("nominal", *nominal.nominal_cost, *nominal.worst_cost);
  return with_legend({{"nominal", "Nominal plan"}, {"robust", "Robust plan"}}, plot);
}

// Each plan's rows from the lowest objective to the highest, as in a duration curve.
std::string sorted_rows(const Plan& nominal, const Plan& robust, const std::string& quantity) {
  std::array<std::vector<double>, 2> sorted;
  for (std::size_t k = 0; const Plan* plan : {&robust, &nominal}) {
    std::vector<double>& values = sorted.at(k++);
    for (const ScenarioResult& row : plan->scenarios) {
      if (row.objective) values.push_back(*row.objective);
    }
    if (values.size() < 2) return "";
    std::ranges::sort(values);
  }
  Figure plot(
      "The " + quantity + " of both plans over the table",
      {.lower = std::min(sorted[0].front(), sorted[1].front()), .upper = std::max(sorted[0].back(), sorted[1].back())});
  plot.number_across({.lower = 0, .upper = 100}, 0, "Percentage of the rows with a recourse, by rising " + quantity);
  constexpr std::size_t most_points = 300;
  for (std::size_t k = 0; const char* style : {"robust", "nominal"}) {
    const std::vector<double>& values = sorted.at(k++);
    const std::size_t steps = std::min(values.size(), most_points) - 1;
    std::string path;
    for (std::size_t step = 0; step <= steps; ++step) {
      path += fmt::format("{}{:.1f} {:.1f}", step == 0 ? 'M' : 'L',
                          plot.x(100 * static_cast<double>(step) / static_cast<double>(steps)),
                          plot.y(values[step * (values.size() - 1) / steps]));
    }
    plot.add_path(style, path);
  }
  return with_legend({{"nominal", "Nominal plan"}, {"robust", "Robust plan"}}, plot);
}

}  // namespace

std::string plans(const Result& result, const std::string& quantity) {
  if (!result.nominal_plan || !result.robust_plan) return "";
  const Plan& nominal = *result.nominal_plan;
  const Plan& robust = *result.robust_plan;
  const std::string table = pair_table("The " + quantity + " in the", costs_of(result, number));
  const std::string figure = slopes(nominal, robust, quantity);
  return figure.empty() ? table : side_by_side("<div>" + table + "</div>" + figure);
}

std::string backtests(const Result& result, const std::string& quantity) {
  if (!result.nominal_plan || !result.robust_plan) return "";
  const Plan& nominal = *result.nominal_plan;
  const Plan& robust = *result.robust_plan;
  const std::vector<Pair> pairs = backtests_of(result, number);
  if (pairs.empty()) return "";
  const auto fails = [](const Plan& plan) { return plan.summary && plan.summary->infeasible > 0; };
  const std::string caution =
      fails(nominal) || fails(robust)
          ? R"(<p class="soft">A plan's figures leave out the rows in which it has no recourse.</p>)"
          : "";
  return side_by_side("<div>" + pair_table("Over the table", pairs) + "</div>" +
                      sorted_rows(nominal, robust, quantity)) +
         caution;
}

std::string decisions(const Result& result) {
  if (!result.nominal_plan || !result.robust_plan) return "";
  std::vector<Pair> pairs = decisions_of(*result.nominal_plan, *result.robust_plan, number);
  if (pairs.empty()) return "";
  const std::string charts = curves_of_both(result.nominal_plan->first_stage, result.robust_plan->first_stage);
  if (pairs.size() <= short_list) return charts + pair_table("Variable", pairs);
  const auto same = std::ranges::stable_partition(pairs, [](const Pair& pair) { return pair.nominal != pair.robust; });
  const auto folded = [](const char* title, std::span<const Pair> some, bool may_open) {
    if (some.empty()) return std::string();
    return fmt::format("<details{}><summary>{}: {}</summary>{}</details>",
                       may_open && some.size() <= short_list ? " open" : "", title,
                       number(static_cast<double>(some.size())), pair_table("Variable", some));
  };
  return charts + folded("Variables in which the plans differ", {pairs.begin(), same.begin()}, charts.empty()) +
         folded("Variables in which they agree", same, false);
}

}  // namespace seawall::report
