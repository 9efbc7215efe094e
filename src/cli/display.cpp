#include "cli/display.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/results.hpp"
#include "report/distribution.hpp"
#include "report/policy.hpp"
#include "report/reasons.hpp"

namespace seawall::cli {
namespace {

constexpr std::size_t most_lines = 30;

std::string seven_digits(double value) {
  return std::abs(value) < 1e7 ? fmt::format("{:.7g}", value) : fmt::format("{:.10g}", value);
}

std::string number(const std::optional<double>& value) { return value ? fmt::format("{:.10g}", *value) : "-"; }

// A name must not move the cursor, or start a line of its own.
std::string printable(std::string text) {
  std::ranges::replace_if(
      text, [](char letter) { return static_cast<unsigned char>(letter) < ' ' || letter == 0x7F; }, '?');
  return text;
}

std::string gap(const std::optional<double>& objective, const std::optional<double>& bound) {
  if (!objective || !bound) return "-";
  return fmt::format("{:.3f}%", 100 * gap_between(*objective, *bound));
}

std::string headline(const Result& result) {
  switch (result.status) {
    case Status::optimal:
      // The given decision may be a bad one.
      if (report::is_evaluation(result)) return "Evaluated";
      return result.nominal_plan ? "Compared" : "Optimal";
    case Status::infeasible:
      return "Infeasible";
    case Status::unbounded:
      return "Unbounded";
    case Status::approximate:
      return "Approximate: the bounds hold, and this method cannot bring them closer";
    case Status::time_limit:
      return "Stopped at the time limit";
    case Status::iteration_limit:
      return "Stopped at the iteration limit";
    case Status::interrupted:
      return "Interrupted";
    case Status::out_of_memory:
      return "Out of memory";
    case Status::unproven:
      return "Not proven: no proof was asked for";
    case Status::stalled:
      break;
  }
  return "Stalled: the bounds hold, and rounding keeps them from meeting";
}

void print_line(std::ostream& out, const char* label, const std::string& text) {
  out << fmt::format("  {:<11}{}\n", label, text);
}

void print_expectation(std::ostream& out, const Result& result, const Distribution& distribution) {
  const std::string width = result.gap ? fmt::format(" (gap {})", gap(result.objective, result.bound)) : "";
  const char* meaning =
      question_of(result) == Question::worst_case ? ": some distribution does this badly" : ": no decision does better";
  print_line(out, "Measure", report::mean_in_words(distribution, "objective"));
  print_line(
      out, "Guarantee",
      result.objective ? number(result.objective) + ": with this decision, no distribution does worse" : "none yet");
  if (result.bound) print_line(out, "Bound", number(result.bound) + meaning + width);
  if (result.worst_found) print_line(out, "Found", number(result.worst_found) + ": under the distribution below");
}

void print_bounds(std::ostream& out, const Result& result) {
  if (result.distribution) return print_expectation(out, result, *result.distribution);
  const auto line = [&](const char* label, const std::string& text) { print_line(out, label, text); };
  const std::string objective = number(result.objective);
  const std::string bound = number(result.bound);
  const std::string width = result.gap ? fmt::format(" (gap {})", gap(result.objective, result.bound)) : "";
  const Question question = question_of(result);
  if (question == Question::best_response || question == Question::plain_mip) {
    const char* const lack = is_by_policy(result) ? "known only after the last period" : "none yet";
    line("Objective", result.objective ? objective : lack);
    if (result.bound) line("Bound", bound + width);
    return;
  }
  if (question == Question::best_responses && !result.objective) return line("Guarantee", "not proven");
  const std::string scope = result.summary ? "no scenario of the set" : "no scenario";
  const std::string plan = report::plan_of(result);
  line("Guarantee", result.objective ? objective + ": with this " + plan + ", " + scope + " does worse" : "none yet");
  std::string meaning = ": no " + plan + " does better";
  if (question == Question::worst_case)
    meaning = result.policy ? ": with this decision, no policy does better" : ": the scenario below does this badly";
  if (result.bound) line("Bound", bound + meaning + width);
  if (result.policy) line("Policy", report::policy_in_words(*result.policy));
  if (result.worst_found) line("Found", number(result.worst_found) + ": the objective in the worst case below");
}

void print_values(std::ostream& out, const std::string& title, const Values& values) {
  if (values.empty()) return;
  std::vector<Values::Entry> shown(values.begin(), values.end());
  // Zeros are worth their lines in a short list, and where they are the exception, as an outage is.
  const auto is_zero = [](const Values::Entry& entry) { return entry.second == 0; };
  const bool shows_zeros = shown.size() <= 8 || (shown.size() <= most_lines &&
                                                 4 * std::ranges::count_if(shown, is_zero) <= std::ssize(shown));
  const std::size_t zeros = shows_zeros ? 0 : std::erase_if(shown, is_zero);
  const std::size_t hidden = shown.size() - std::min(shown.size(), most_lines);
  shown.resize(shown.size() - hidden);
  std::size_t width = 0;
  for (const auto& [name, value] : shown) width = std::max(width, name.size());
  out << '\n' << title << '\n';
  for (const auto& [name, value] : shown) out << fmt::format("  {:<{}}  {:.10g}\n", printable(name), width, value);
  if (hidden > 0) out << fmt::format("  ({} more, which --json lists)\n", hidden);
  if (zeros > 0) out << fmt::format("  ({} at 0)\n", zeros);
}

void print_remarks(std::ostream& out, const Result& result) {
  if (result.candidate) {
    out << "  Candidate  " << number(result.candidate->value)
        << ": NOT proven; a scenario not yet found may do worse, or leave no recourse\n";
  }
  if (const std::optional<Certificate>& certificate = result.certificate; certificate && certificate->bound) {
    out << fmt::format("  Certified  {}: the bound of the extensive form over {} of the set's scenarios\n",
                       number(certificate->bound), certificate->scenarios.rows.size());
  }
  for (const std::string& assumption : result.assumptions) out << "  Assumes    " << printable(assumption) << '\n';
  for (const std::string& note : result.notes) out << "  Note       " << printable(note) << '\n';
}

void print_scenarios(std::ostream& out, const Result& result) {
  if (!result.summary) return;
  out << "\nOver the table of scenarios\n";
  for (const auto& [label, value] : report::summary_lines(result, seven_digits)) {
    out << fmt::format("  {:<18} {}\n", printable(label), printable(value));
  }
}

void print_pairs(std::ostream& out, const char* heading, const std::vector<report::Pair>& pairs) {
  if (pairs.empty()) return;
  std::size_t width = 16;
  for (const report::Pair& pair : pairs) width = std::max(width, pair.name.size());
  out << fmt::format("\n{:<{}}  {:>14}  {:>14}\n", heading, width + 2, "Nominal plan", "Robust plan");
  for (const auto& [name, first, second] : pairs) {
    out << fmt::format("  {:<{}}  {:>14}  {:>14}\n", printable(name), width, first, second);
  }
}

void print_decisions(std::ostream& out, const Plan& nominal, const Plan& robust) {
  std::vector<report::Pair> pairs = report::decisions_of(nominal, robust, [](double value) { return number(value); });
  if (pairs.empty()) return;
  // Where the plans agree is worth its lines only in a short list.
  const std::size_t same =
      pairs.size() <= 8 ? 0
                        : std::erase_if(pairs, [](const report::Pair& pair) { return pair.nominal == pair.robust; });
  const std::size_t hidden = pairs.size() - std::min(pairs.size(), most_lines);
  pairs.resize(pairs.size() - hidden);
  print_pairs(out, "Decision", pairs);
  if (hidden > 0) out << fmt::format("  ({} more, which --json lists)\n", hidden);
  if (same > 0) out << fmt::format("  ({} the same in both)\n", same);
}

// Calls `print` for the first few.
template <class Item, class Print>
void print_reasons(std::ostream& out, const std::vector<Item>& items, const Print& print) {
  const std::size_t shown = std::min(items.size(), report::most_reasons);
  for (std::size_t k = 0; k < shown; ++k) print(items[k]);
  if (shown < items.size()) out << fmt::format("  ({} more, which --json lists)\n", items.size() - shown);
}

void print_distribution(std::ostream& out, const char* title, const Result& result) {
  if (!result.distribution || result.distribution->weights.empty()) return;
  const std::vector<report::PointLine> lines = report::point_lines(*result.distribution, seven_digits);
  out << fmt::format("\n{}\n  {:>12}  {:>12}  Point\n", title, "Weight", "Objective");
  print_reasons(out, lines, [&](const report::PointLine& line) {
    const std::string origin = line.sample.empty() ? "" : " (from " + line.sample + ")";
    out << fmt::format("  {:>12}  {:>12}  {}\n", line.weight, line.objective, printable(line.values + origin));
  });
}

void print_explanation(std::ostream& out, const Result& result) {
  const std::vector<report::DriverLine> drivers = report::driver_lines(result, seven_digits);
  const std::vector<Values::Entry> prices = report::largest_prices(result);
  std::size_t width = 16;
  for (const report::DriverLine& line : drivers) width = std::max(width, line.name.size());
  for (const auto& [name, price] : prices) width = std::max(width, name.size());
  if (!drivers.empty())
    out << fmt::format("\n{:<{}}  {:>12}  {:>12}  {:>12}\n", "Deviation", width + 2, "Nominal", "Worst case", "Harm");
  print_reasons(out, drivers, [&](const report::DriverLine& line) {
    out << fmt::format("  {:<{}}  {:>12}  {:>12}  {:>12}\n", printable(line.name), width, line.nominal, line.worst,
                       seven_digits(line.adds));
  });
  if (!prices.empty()) out << fmt::format("\n{:<{}}  {:>12}\n", "Binding row", width + 2, "Shadow price");
  print_reasons(out, prices, [&](const Values::Entry& price) {
    out << fmt::format("  {:<{}}  {:>12}\n", printable(price.first), width, seven_digits(price.second));
  });
  if (result.critical.size() < 2) return;
  const auto [heading, lines] = report::critical_lines(result, seven_digits);
  out << fmt::format("\n{:<18}  {}\n", "Worst scenarios", heading);
  for (const auto& [objective, changes] : lines) out << fmt::format("  {:<16}  {}\n", objective, printable(changes));
}

void print_comparison(std::ostream& out, const Result& result, const Plan& nominal, const Plan& robust) {
  const auto [costs, buys, doubt] = report::verdict(result, seven_digits);
  out << "  Costs      " << costs << "\n  Buys       " << buys << '\n';
  if (!doubt.empty()) out << "  Caution    " << doubt << '\n';
  if (result.bound && robust.status != Status::optimal) {
    out << "  Bound      " << number(result.bound) << ": no plan has a better worst case\n";
  }
  print_remarks(out, result);
  print_pairs(out, "Objective", report::costs_of(result, seven_digits));
  print_pairs(out, "Over the table", report::backtests_of(result, seven_digits));
  print_decisions(out, nominal, robust);
  print_explanation(out, result);
  const auto title = [](const std::string& name, const Plan& plan) {
    if (plan.defeated) return "A scenario that defeats the " + name;
    return "Worst case found for the " + name + (plan.worst_found ? ", at " + seven_digits(*plan.worst_found) : "");
  };
  print_values(out, title("nominal plan", nominal), nominal.worst_case);
  print_values(out, title("robust plan", robust), robust.worst_case);
  print_distribution(out, "Worst distribution found for the robust plan", result);
}

void print_answer(std::ostream& out, const Result& result) {
  if (result.status != Status::infeasible && result.status != Status::unbounded) print_bounds(out, result);
  print_remarks(out, result);
  print_scenarios(out, result);
  print_values(out, "Decision", result.first_stage);
  print_explanation(out, result);
  print_distribution(out, "Worst distribution", result);
  print_values(out, question_of(result) == Question::best_response ? "Scenario" : "Worst case", result.worst_case);
  print_values(out, "Response", result.recourse);
}

}  // namespace

void ProgressLog::operator()(const Progress& progress) {
  constexpr double quiet_seconds = 5;
  if (!progress.iteration_ended && progress.seconds < last_line_ + quiet_seconds) return;
  last_line_ = progress.seconds;
  const auto row = [&](const auto&... cells) { *out_ << fmt::format("{:>9} {:>16} {:>16} {:>9} {:>8}{}\n", cells...); };
  if (!has_heading_) row("Iteration", "Bound", "Guarantee", "Gap", "Seconds", "");
  has_heading_ = true;
  const std::string candidate = progress.candidate ? "  candidate " + number(progress.candidate) + " (not proven)" : "";
  row(progress.iteration_ended ? std::to_string(progress.iteration) : "...", number(progress.bound),
      number(progress.objective), gap(progress.objective, progress.bound), fmt::format("{:.2f}", progress.seconds),
      candidate + (progress.iteration_ended ? "" : "  " + progress.activity));
  out_->flush();
}

void print_summary(std::ostream& out, const Result& result) {
  if (!result.iterations.empty()) out << '\n';
  out << fmt::format("{} ({}, {:.2f} s)\n", headline(result), result.algorithm, result.seconds);
  if (result.nominal_plan && result.robust_plan) {
    print_comparison(out, result, *result.nominal_plan, *result.robust_plan);
  } else {
    print_answer(out, result);
  }
  if (result.candidate) {
    print_values(out, "Candidate decision (NOT proven)", result.candidate->first_stage);
    print_values(out, "Worst case found for the candidate", result.candidate->worst_case);
    print_values(out, "Response of the candidate", result.candidate->recourse);
  }
  for (int count = 0; const Defeat& defeat : result.defeats) {
    print_values(out, fmt::format("Scenario {}", ++count), defeat.scenario);
    print_values(out, fmt::format("A decision that scenario {} defeats", count), defeat.decision);
  }
}

void print_statistics(std::ostream& out, const Values& statistics) {
  const auto row = [&](const auto&... cells) {
    out << fmt::format("{:<24}{:>8}{:>9}{:>9}{:>8}{:>12}{:>11}\n", cells...);
  };
  out << '\n';
  row("Technique", "Turns", "Effort", "Seconds", "Bounds", "Guarantees", "Decisions");
  for (const auto& [key, turns] : statistics) {
    if (!key.ends_with(".turns")) continue;
    const std::string name = key.substr(0, key.find('.'));
    const auto cell = [&](const std::string& field, int digits = 0) {
      return fmt::format("{:.{}f}", statistics.contains(name + field) ? statistics.at(name + field) : 0, digits);
    };
    row(name, cell(".turns"), cell(".effort", 2), cell(".seconds", 2), cell(".bounds"), cell(".guarantees"),
        cell(".decisions"));
  }
}

void print_summary(std::ostream& out, const std::vector<Bound>& bounds) {
  const auto row = [&](const auto&... cells) { out << fmt::format("{:<33} {:<6} {:>16} {:>8}{}\n", cells...); };
  row("Bound", "Side", "Value", "Seconds", "");
  double lower = -infinity;
  double upper = infinity;
  for (const auto& [name, side, value, seconds, note] : bounds) {
    row(name, side == Side::lower ? "lower" : "upper", number(value), fmt::format("{:.2f}", seconds),
        note.empty() ? "" : "  " + printable(note));
    if (value && side == Side::lower) lower = std::max(lower, *value);
    if (value && side == Side::upper) upper = std::min(upper, *value);
  }
  out << fmt::format("\nThe optimum lies between {} and {}\n", number(lower), number(upper));
}

}  // namespace seawall::cli
