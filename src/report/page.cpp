// The report: one page with no script, which needs no network.
#include "report/page.hpp"

#include <fmt/format.h>

#include "form/classify.hpp"
#include "form/propagate.hpp"
#include "model/model_parts.hpp"
#include "model/results.hpp"
#include "report/backtest.hpp"
#include "report/chart.hpp"
#include "report/curves.hpp"
#include "report/distribution.hpp"
#include "report/explanation.hpp"
#include "report/html.hpp"
#include "report/plans.hpp"
#include "report/policy.hpp"
#include "report/reasons.hpp"
#include "report/style.hpp"
#include "report/verdict.hpp"

namespace seawall {
namespace report {
namespace {

// Of a result or of a candidate. A scenario may also hold values that derive from the variables.
template <class Stages>
Point point_of(const ModelData& model, const Stages& stages) {
  for (const Values* values : {&stages.first_stage, &stages.recourse}) {
    if (own_values(model, *values).size() < values->size())
      model.refuse(0, "the result is of another model; give its own");
  }
  return point_from(model, {&stages.first_stage, &stages.worst_case, &stages.recourse});
}

class Page {
 public:
  /// The point also has the variables that `shown` leaves out.
  Page(const ModelData& model, const Result& shown, Point point, const ReportOptions& options, Ranges derived)
      : model_(&model), result_(&shown), options_(&options), derived_(std::move(derived)), point_(std::move(point)) {}

  std::string write() {
    html_ = fmt::format(
        R"(<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">)"
        R"(<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">)"
        R"(<title>{0}</title><style>{1}</style></head><body><p class="title name">{0}</p><header>{2}{3}</header>)",
        text(title()), style, headline(), caveat());
    const bool given = question_ == Question::best_response;
    const bool compares = result_->nominal_plan.has_value();
    const std::string quantity = model_->maximizes ? "objective" : "cost";
    const std::string in_unit = options_->unit.empty() ? "" : ", in " + text(options_->unit);
    section("The two plans" + in_unit, plans(*result_, quantity));
    section("The two plans over the scenarios" + in_unit, backtests(*result_, quantity));
    section("The decisions", decisions(*result_));
    section("The " + quantity + " over the scenarios" + in_unit, backtest(*result_, model_->maximizes));
    section("The decision", compares ? "" : shown(result_->first_stage));
    section("What drives the worst case" + in_unit, drivers(*result_, quantity));
    section("The worst distinct scenarios" + in_unit, critical_scenarios(*result_, quantity));
    section("The constraints that bind", shadow_prices(*result_, quantity));
    section("The nominal plan's worst case", nominal_worst_case());
    section(given      ? "The scenario"
            : compares ? "The robust plan's worst case"
                       : "The worst case",
            shown_in_band(result_->worst_case, point_));
    section(compares ? "The robust plan's worst distribution" : "The worst distribution",
            result_->distribution ? distribution_section(*result_->distribution, quantity) : "");
    section(compares ? "The robust plan's response" : "The response", shown(result_->recourse));
    section("The policy", result_->policy ? policy_section(*result_->policy) : "");
    section("What defeats the decisions", defeats());
    section((compares ? "The robust plan's " : "The ") + quantity + " by stage" + in_unit,
            result_->objective && question_ != Question::best_responses && !result_->distribution ? costs() : "");
    section("The candidate, which is not proven", candidate());
    section("How the bounds closed in", is_evaluation(*result_) ? "" : convergence(*result_));
    section("Assumptions",
            "<p>All rows are met to a tolerance of 1e-6, after scaling." +
                std::string(result_->assumptions.empty() ? " The result rests on nothing else." : " Besides:") +
                "</p>" + list(result_->assumptions));
    section("Notes", list(result_->notes));
    return html_ + footer() + "</body></html>\n";
  }

 private:
  [[nodiscard]] std::string title() const {
    if (!options_->title.empty()) return options_->title;
    const char* kind = result_->nominal_plan     ? "The nominal and the robust plan"
                       : is_evaluation(*result_) ? "A plan under uncertainty"
                       : is_robust()             ? "A robust plan"
                                                 : "A plan";
    if (model_->file.empty()) return kind;
    return fmt::format("{} for {}", kind, std::filesystem::path(model_->file).filename().string());
  }

  [[nodiscard]] std::string footer() const {
    std::string status = to_string(result_->status);
    if (result_->status == Status::optimal && is_evaluation(*result_)) status = "evaluated";
    std::ranges::replace(status, '_', ' ');
    return fmt::format(R"(<footer class="soft">Seawall · {} · {} · {:.2f} s</footer>)", status,
                       text(result_->algorithm), result_->seconds);
  }

  [[nodiscard]] std::string amount(double value) const { return with_unit(number(value), options_->unit); }
  // `side` is 1 for a guarantee and -1 for a bound.
  [[nodiscard]] std::string limit(double side, double value) const {
    return with_unit(rounded_toward(model_->maximizes ? -side : side, value), options_->unit);
  }

  void section(const std::string& title, const std::string& body) {
    if (!body.empty()) html_ += fmt::format("\n<section><h2>{}</h2>{}</section>", title, body);
  }

  static std::string list(const std::vector<std::string>& items) {
    std::string html;
    for (const std::string& item : items) html += "<li>" + text(item) + "</li>";
    return html.empty() ? "" : "<ul>" + html + "</ul>";
  }

  static std::string shown(const Values& values) { return values.empty() ? "" : curves(values) + listing(values); }

  [[nodiscard]] std::string shown_in_band(const Values& scenario, const Point& decision) const {
    if (scenario.empty()) return "";
    Ranges reach = ranges(decision);
    // Those were given for the result's own decision.
    if (&decision == &point_ || !set_depends_on_decision(standard_form(*model_)))
      reach.insert(derived_.begin(), derived_.end());
    return curves_in_bands(scenario, reach) + listing(scenario, reach);
  }

  [[nodiscard]] std::string nominal_worst_case() const {
    if (!result_->nominal_plan) return "";
    const Plan& plan = *result_->nominal_plan;
    return shown_in_band(plan.worst_case, point_of(*model_, Result{.first_stage = plan.first_stage}));
  }

  [[nodiscard]] std::string headline() const {
    std::string title = guarantee();
    std::string rest = bound();
    if (result_->nominal_plan) {
      const Verdict found = verdict(*result_, [&](double value) { return amount(value); });
      title = found.buys;
      rest = found.costs + " " + found.doubt;
    } else if (result_->summary && question_ == Question::best_responses && !result_->objective &&
               result_->status != Status::infeasible) {
      title = "The decision was evaluated on a table of scenarios.";
      rest = "No guarantee over the uncertainty set was proven.";
    }
    return fmt::format("<h1>{}</h1><p>{}</p>", title, rest);
  }

  [[nodiscard]] bool is_robust() const {
    return question_ != Question::plain_mip && question_ != Question::best_response;
  }

  [[nodiscard]] std::string guarantee() const {
    const bool has_one_scenario = is_by_policy(*result_) && question_ == Question::best_response;
    if (has_one_scenario && !result_->objective) {
      return result_->status == Status::infeasible ? "The policy fails in this scenario."
                                                   : "These are the policy's responses for the periods so far.";
    }
    if (result_->status == Status::infeasible) {
      return result_->first_stage.empty() ? "No decision is admissible." : "This decision is not admissible.";
    }
    if (result_->status == Status::unbounded) return "The objective improves without end.";
    if (!result_->objective && question_ == Question::worst_case) return "No guarantee was proven in time.";
    if (!result_->objective) return "No decision was proven before the solve ended.";
    const char* quantity = model_->maximizes ? "objective" : "cost";
    if (result_->distribution) {
      return fmt::format("With this decision, {} is at {} {} under every distribution of the ambiguity set.",
                         mean_in_words(*result_->distribution, quantity), model_->maximizes ? "least" : "most",
                         limit(1, *result_->objective));
    }
    if (!is_robust())
      return fmt::format("With this {}, the {} is {}.", plan_of(*result_), quantity, amount(*result_->objective));
    return fmt::format("With this {}, the {} is at {} {} in every scenario{}.", plan_of(*result_), quantity,
                       model_->maximizes ? "least" : "most", limit(1, *result_->objective),
                       result_->summary ? " of the set" : "");
  }

  [[nodiscard]] std::string bound() const {
    if (!result_->bound) return result_->notes.empty() ? "" : text(result_->notes.back()) + ".";
    const double percent = 100 * result_->gap.value_or(0);
    const std::string gap = percent > 0.01 ? fmt::format(" The gap is {:.3g}%.", percent) : "";
    const char* better = model_->maximizes ? "more" : "less";
    if (question_ == Question::worst_case && result_->distribution)
      return fmt::format("Some distribution of that set takes it to {}.{}", amount(*result_->bound), gap);
    if (question_ == Question::worst_case && !result_->policy)
      return fmt::format("In the worst case below it is {}.{}", amount(*result_->bound), gap);
    if (question_ == Question::best_response) return "The response below is the best one to the given scenario.";
    const std::string rivals = question_ == Question::worst_case ? "policy with this decision" : plan_of(*result_);
    if (result_->status == Status::optimal && gap.empty())
      return fmt::format("No {} can {} {}, to within 0.01%.", rivals, is_robust() ? "guarantee" : "reach", better);
    return fmt::format("No {} can {} {} than {}.{}", rivals, is_robust() ? "guarantee" : "reach", better,
                       limit(-1, *result_->bound), gap);
  }

  [[nodiscard]] std::string caveat() const {
    if (!result_->candidate) return "";
    return fmt::format(
        R"(<p class="unproven"><b>Not proven:</b> with the candidate decision below, the {} is {} in the worst )"
        "scenario found. A scenario not yet found may do worse, or leave no recourse.</p>",
        model_->maximizes ? "objective" : "cost", amount(result_->candidate->value));
  }

  [[nodiscard]] std::string candidate() const {
    if (!result_->candidate) return "";
    const Candidate& found = *result_->candidate;
    const auto part = [](const std::string& title, const std::string& body) {
      return body.empty() ? "" : "<h3>" + title + "</h3>" + body;
    };
    return part("Its decision", shown(found.first_stage)) +
           part("The worst case found for it", shown_in_band(found.worst_case, point_of(*model_, found))) +
           part("Its response", shown(found.recourse));
  }

  [[nodiscard]] Ranges ranges(const Point& decision) const {
    Form form = standard_form(*model_);
    form = fixed(form, form.x, decision);
    propagate(form.box, form.set, form.u);
    Ranges all;
    for (const int column : form.u) all[model_->name(column)] = range(form.box[column]);
    return all;
  }

  [[nodiscard]] std::string defeats() const {
    std::string html;
    for (int count = 0; const auto& [scenario, decision] : result_->defeats) {
      html += fmt::format("<h3>Scenario {}</h3>{}", ++count, listing(scenario));
      if (!decision.empty()) html += "<h3>A decision that it defeats</h3>" + listing(decision);
    }
    return html;
  }

  // A term counts toward the latest stage that it holds.
  [[nodiscard]] std::string costs() const {
    std::map<Stage, double> parts;
    const Bilinear& body = model_->objective.body;
    for (const auto& [column, value] : body.linear.terms) parts[model_->stage(column)] += value * point_[column];
    for (const auto& [left, right, value] : body.products) {
      parts[std::max(model_->stage(left), model_->stage(right))] += value * point_[left] * point_[right];
    }
    std::string html = "<table>";
    const auto row = [&](const char* label, double value, const char* kind = "") {
      html += fmt::format(R"(<tr class="{}"><td>{}</td><td class="n">{}</td></tr>)", kind, label, number(value));
    };
    if (body.linear.constant != 0) row("Constant", body.linear.constant);
    constexpr std::array labels{"The decision", "The scenario itself", "The response"};
    for (const auto& [stage, value] : parts) row(labels.at(static_cast<std::size_t>(stage)), value);
    const double total = body.at(point_);
    row(is_robust() ? "Total in the worst case found" : "Total", total, "total");
    html += "</table>";
    if (number(total) == number(result_->objective.value())) return html;
    return html + R"(<p class="soft">The guarantee also covers the scenarios that were bounded and not visited.</p>)";
  }

  const ModelData* model_;
  const Result* result_;
  const ReportOptions* options_;
  Question question_ = question_of(*result_);
  Ranges derived_;
  Point point_;
  std::string html_;
};

}  // namespace

std::string page(const Model& model, const Result& result, const ReportOptions& options, const Derived& derived) {
  const ModelData& data = ModelData::of(model);
  const Result shown = without_deviations(data, result, derived.hidden);
  return Page(data, shown, point_of(data, result), options, derived.ranges).write();
}

}  // namespace report

std::string to_html(const Model& model, const Result& result) { return to_html(model, result, {}); }

std::string to_html(const Model& model, const Result& result, const ReportOptions& options) {
  return report::page(model, result, options, {});
}

}  // namespace seawall
