#include "report/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/distribution.hpp"
#include "model/results.hpp"

namespace seawall::report {
namespace {

bool exists(const Plan& plan) { return plan.nominal_cost || plan.worst_cost; }

bool was_cut_short(const Plan& plan) {
  return plan.status != Status::optimal && plan.status != Status::infeasible && plan.status != Status::unbounded;
}

// How the robust plan does, if it is better by `gain` than the nominal plan's `base`.
std::string does(double gain, double base, const Spell& spell) {
  if (std::abs(gain) <= 1e-9 * std::max(1.0, std::abs(base))) return "does as well as the nominal plan";
  // A share of next to nothing says nothing.
  const double percent = 100 * std::abs(gain / base);
  return fmt::format("does {} {} than the nominal plan{}", spell(std::abs(gain)), gain > 0 ? "better" : "worse",
                     percent < 999 ? fmt::format(" ({:.3g}%)", percent) : "");
}

std::string what_it_costs(const Result& result, const Plan& nominal, const Plan& robust, const Spell& spell) {
  if (result.price_of_robustness && nominal.nominal_cost) {
    return "In the nominal scenario the robust plan " +
           does(-*result.price_of_robustness, *nominal.nominal_cost, spell) + ".";
  }
  if (nominal.status == Status::infeasible) return "No plan is feasible in the nominal scenario.";
  if (nominal.status == Status::unbounded) return "In the nominal scenario the objective improves without end.";
  if (robust.status == Status::optimal && !robust.nominal_cost) {
    return "The robust plan has no best response to the nominal scenario, which lies outside its set.";
  }
  return was_cut_short(nominal) || was_cut_short(robust) ? "What robustness costs is not known yet."
                                                         : "There is no robust plan to compare with.";
}

std::string what_it_buys(const Result& result, const Plan& nominal, const Plan& robust, const Spell& spell) {
  if (robust.status == Status::infeasible) return "No plan withstands every scenario.";
  if (robust.status == Status::unbounded) return "The objective improves without end, in every scenario.";
  if (!robust.worst_cost) return "No robust plan was proven before the solve ended.";
  if (result.value_of_robustness && nominal.worst_cost) {
    // The nominal plan's true worst case may be milder than a guarantee that is not tight.
    return (was_cut_short(nominal) ? "By the guarantees proven so far, the robust plan "
            : result.distribution  ? "Under each plan's worst distribution, the robust plan "
                                   : "In the worst case the robust plan ") +
           does(*result.value_of_robustness, *nominal.worst_cost, spell) + ".";
  }
  if (nominal.defeated) {
    return nominal.worst_case.empty() ? "The robust plan is admissible, and the nominal plan is not."
                                      : "The robust plan withstands every scenario, and the nominal plan does not.";
  }
  return fmt::format("The robust plan guarantees {}; {}.", spell(*robust.worst_cost),
                     exists(nominal) ? "the nominal plan's worst case is not proven" : "there is no nominal plan");
}

std::string doubt_about(const Plan& nominal, const Plan& robust) {
  if (!was_cut_short(nominal) && !was_cut_short(robust)) return "";
  const char* which = !was_cut_short(robust)   ? "the nominal plan"
                      : was_cut_short(nominal) ? "both plans"
                                               : "the robust plan";
  return fmt::format("The work on {} is NOT finished: a better plan or a tighter guarantee may exist.", which);
}

// Over the rows that have an objective.
struct KeptSummary {
  double sum = 0;
  double most = -infinity;
  std::size_t rows = 0;
  std::size_t nonzero = 0;
};

// Only the first few, since the result file has them all.
std::vector<std::pair<std::string, KeptSummary>> kept_in(const std::vector<ScenarioResult>& rows) {
  constexpr std::size_t most_shown = 8;
  std::vector<std::pair<std::string, KeptSummary>> all;
  for (const ScenarioResult& row : rows) {
    for (std::size_t k = 0; const auto& [name, value] : row.kept) {
      if (k == most_shown) break;
      if (k == all.size()) all.emplace_back(name, KeptSummary{});
      KeptSummary& summary = all[k++].second;
      summary.sum += value;
      summary.most = std::max(summary.most, value);
      ++summary.rows;
      if (std::abs(value) > 1e-6) ++summary.nonzero;
    }
  }
  return all;
}

// The figure that a guarantee on a tail is about, over the rows that have an objective. Empty for any other guarantee.
std::optional<std::pair<std::string, double>> tail_of(const std::vector<ScenarioResult>& rows,
                                                      const ScenarioSummary& summary,
                                                      const std::optional<Distribution>& distribution) {
  if (!distribution || distribution->tail == 1 || !summary.mean) return std::nullopt;
  Point outcomes;
  for (const ScenarioResult& row : rows) {
    if (row.objective) outcomes.push_back(*row.objective);
  }
  const Point weights(outcomes.size(), 1 / static_cast<double>(outcomes.size()));
  return std::pair(fmt::format("{:.6g}% tail mean", 100 * distribution->tail),
                   tail_mean(outcomes, weights, distribution->tail, summary.worst < summary.best));
}

// Labels and values.
std::vector<std::pair<std::string, std::string>> figures_of(const Plan& plan, const Result& result,
                                                            const Spell& spell) {
  if (!plan.summary) return {};
  const ScenarioSummary& summary = *plan.summary;
  const auto count = [&](std::size_t rows) { return spell(static_cast<double>(rows)); };
  std::vector<std::pair<std::string, std::string>> lines{{"rows", count(summary.count)},
                                                         {"outside the set", count(summary.outside_set)},
                                                         {"with no recourse", count(summary.infeasible)}};
  if (summary.unbounded > 0) lines.emplace_back("unbounded", count(summary.unbounded));
  if (summary.unsolved > 0) lines.emplace_back("NOT evaluated", count(summary.unsolved));
  if (!summary.mean || !summary.worst) return lines;
  lines.insert(lines.end(), {{"mean", spell(*summary.mean)},
                             {"5% quantile", spell(summary.quantiles.at("0.05"))},
                             {"median", spell(summary.quantiles.at("0.5"))},
                             {"95% quantile", spell(summary.quantiles.at("0.95"))},
                             {"worst", spell(*summary.worst)}});
  if (const auto tail = tail_of(plan.scenarios, summary, result.distribution))
    lines.emplace_back(tail->first, spell(tail->second));
  for (const auto& [name, kept] : kept_in(plan.scenarios)) {
    lines.emplace_back("mean of " + name, spell(kept.sum / static_cast<double>(kept.rows)));
    lines.emplace_back("rows with " + name + " not 0", count(kept.nonzero));
  }
  return lines;
}

}  // namespace

bool is_evaluation(const Result& result) {
  const Question question = question_of(result);
  return question != Question::robust_plan && question != Question::plain_mip;
}

Verdict verdict(const Result& result, const Spell& spell) {
  const Plan& nominal = result.nominal_plan.value();
  const Plan& robust = result.robust_plan.value();
  return {.costs = what_it_costs(result, nominal, robust, spell),
          .buys = what_it_buys(result, nominal, robust, spell),
          .doubt = doubt_about(nominal, robust)};
}

std::vector<Pair> costs_of(const Result& result, const Spell& spell) {
  const Plan& nominal = result.nominal_plan.value();
  const Plan& robust = result.robust_plan.value();
  const auto cell = [&](const Plan& plan, const std::optional<double>& cost) -> std::string {
    if (cost) return spell(*cost);
    if (!exists(plan)) return was_cut_short(plan) ? "no plan yet" : "no plan";
    if (plan.defeated) return "defeated";
    return was_cut_short(plan) ? "not proven" : "none";
  };
  return {{.name = "nominal scenario",
           .nominal = cell(nominal, nominal.nominal_cost),
           .robust = cell(robust, robust.nominal_cost)},
          {.name = result.distribution ? "worst distribution" : "worst case",
           .nominal = cell(nominal, nominal.worst_cost),
           .robust = cell(robust, robust.worst_cost)}};
}

std::vector<Pair> decisions_of(const Plan& nominal, const Plan& robust, const Spell& spell) {
  std::vector<Pair> pairs;
  for (const auto& entry : exists(robust) ? robust.first_stage : nominal.first_stage) {
    const auto cell = [&](const Plan& plan) {
      return plan.first_stage.contains(entry.first) ? spell(plan.first_stage.at(entry.first)) : "-";
    };
    pairs.push_back({.name = entry.first, .nominal = cell(nominal), .robust = cell(robust)});
  }
  return pairs;
}

std::vector<Pair> backtests_of(const Result& result, const Spell& spell) {
  const Plan& nominal = result.nominal_plan.value();
  const Plan& robust = result.robust_plan.value();
  std::vector<Pair> pairs;
  for (const auto& [plan, cell] : {std::pair(&robust, &Pair::robust), {&nominal, &Pair::nominal}}) {
    for (const auto& [label, value] : figures_of(*plan, result, spell)) {
      auto pair = std::ranges::find(pairs, label, &Pair::name);
      if (pair == pairs.end()) pair = pairs.insert(pair, {.name = label, .nominal = "-", .robust = "-"});
      (*pair).*cell = value;
    }
  }
  return pairs;
}

std::vector<std::pair<std::string, std::string>> summary_lines(const Result& result, const Spell& spell) {
  const ScenarioSummary& summary = result.summary.value();
  const auto count = [&](std::size_t rows) { return spell(static_cast<double>(rows)); };
  const auto first_row = [&](const char* lead, const auto& test) -> std::string {
    const auto row = std::ranges::find_if(result.scenarios, test);
    if (row == result.scenarios.end()) return "";
    return fmt::format(", {} row {}{}", lead, row - result.scenarios.begin() + 1,
                       row->label.empty() ? "" : " (" + row->label + ")");
  };
  const auto fails = [](const ScenarioResult& row) { return row.status == Status::infeasible; };
  std::vector<std::pair<std::string, std::string>> lines{
      {"Rows", count(summary.count)},
      {"Outside the set", count(summary.outside_set)},
      {"With no recourse", count(summary.infeasible) + first_row(summary.infeasible > 1 ? "first in" : "in", fails)}};
  if (summary.unbounded > 0) lines.emplace_back("Unbounded", count(summary.unbounded));
  if (summary.unsolved > 0) lines.emplace_back("NOT evaluated", count(summary.unsolved));
  if (!summary.mean || !summary.best || !summary.worst) return lines;
  const std::size_t served = summary.count - summary.infeasible - summary.unbounded - summary.unsolved;
  const std::string scope = served == summary.count ? "" : fmt::format(", over the other rows ({})", count(served));
  const auto is_worst = [&](const ScenarioResult& row) { return row.objective == summary.worst; };
  lines.insert(lines.end(), {{"Mean", spell(*summary.mean) + scope},
                             {"Best", spell(*summary.best)},
                             {"5% quantile", spell(summary.quantiles.at("0.05"))},
                             {"Median", spell(summary.quantiles.at("0.5"))},
                             {"95% quantile", spell(summary.quantiles.at("0.95"))},
                             {"Worst", spell(*summary.worst) + first_row("in", is_worst)}});
  if (const auto tail = tail_of(result.scenarios, summary, result.distribution))
    lines.emplace_back(tail->first, spell(tail->second));
  for (const auto& [name, kept] : kept_in(result.scenarios)) {
    lines.emplace_back(name, fmt::format("{} on average, at most {}, and not 0 in {} of {} rows",
                                         spell(kept.sum / static_cast<double>(kept.rows)), spell(kept.most),
                                         count(kept.nonzero), count(kept.rows)));
  }
  return lines;
}

}  // namespace seawall::report
