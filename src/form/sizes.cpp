#include "form/sizes.hpp"

#include <fmt/format.h>

#include "mip/tolerances.hpp"
#include "model/model_data.hpp"

namespace seawall {
namespace {

// On the scale of the form. The MIP solver refuses 1e15, and is often wrong well before.
constexpr double largest_coefficient = 1e14;

struct TermCount {
  void add(const std::string& term, const ModelRow& row) {
    if (count++ == 0) first = fmt::format("{} in {}", term, row.name);
  }

  [[nodiscard]] std::string says(const char* ending) const {
    if (count == 0) return "";
    return fmt::format("the coefficient of {}{} is too small beside the others for the MIP solver, {}", first,
                       count > 1 ? fmt::format(" (like {} more)", count - 1) : "", ending);
  }

  int count = 0;
  std::string first;
};

}  // namespace

DroppedTerms check_sizes(const Form& form, const ModelData& model) {
  TermCount harmless;
  TermCount harmful;
  const auto check = [&](const Bilinear& body, double unit, const ModelRow& source) {
    const auto judge = [&](double coefficient, Interval reach, const auto& term) {
      const double size = std::abs(coefficient);
      if (size <= largest_coefficient && size > tolerance::rounding) return;
      // In the model's own units, as the audit has it.
      const double effect = unit * size * reach.magnitude();
      const bool is_harmless = effect <= tolerance::solver * std::max(1.0, unit * std::abs(body.linear.constant));
      if (size > largest_coefficient || (!is_harmless && !tolerance::is_huge(reach.magnitude()))) {
        model.refuse(source.line, fmt::format("the coefficient of {} in {} is too {} beside the others for the "
                                              "arithmetic; bring them closer, or tighten the variables' bounds",
                                              term(), source.name, size > 1 ? "large" : "small"));
      }
      (is_harmless ? harmless : harmful).add(term(), source);
    };
    for (const Term& term : body.linear.terms) {
      const bool is_slack = term.column >= std::ssize(model.variables);
      judge(term.coefficient, range(form.box[term.column]),
            [&] { return is_slack ? "a row's slack" : model.name(term.column); });
    }
    for (const Product& term : body.products) {
      judge(term.coefficient, range(form.box[term.left]) * range(form.box[term.right]),
            [&] { return model.name(term.left) + " * " + model.name(term.right); });
    }
  };
  for (const auto* rows : {&form.first_stage, &form.set, &form.recourse}) {
    for (const Row& row : *rows) {
      if (row.source < 0) continue;
      const ModelRow& source = model.rows[row.source];
      check(row.body, row.unit, source);
      const double need = violation(row.body.linear.constant, row.equation);
      if (need < as_good_as_infinite || row.body.is_constant()) continue;
      model.refuse(source.line, fmt::format("the right-hand side of row {} is too large beside its coefficients for "
                                            "the MIP solver; give its variables larger units",
                                            source.name));
    }
  }
  check(form.cost, form.cost_unit, model.objective);
  return {.note = harmless.says("and is left out; its variable's bounds show that nothing changes"),
          .assumption = harmful.says("and counts as 0; bound its variable, or change its units")};
}

}  // namespace seawall
