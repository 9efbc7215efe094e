#include "report/plans.hpp"

#include <fmt/format.h>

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

}  // namespace

std::string plans(const Result& result, const std::string& quantity) {
  if (!result.nominal_plan || !result.robust_plan) return "";
  const Plan& nominal = *result.nominal_plan;
  const Plan& robust = *result.robust_plan;
  const std::string table = pair_table("The " + quantity + " in the", costs_of(nominal, robust, number));
  const std::string figure = slopes(nominal, robust, quantity);
  return figure.empty() ? table : side_by_side("<div>" + table + "</div>" + figure);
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
