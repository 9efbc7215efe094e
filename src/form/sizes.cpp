#include "form/sizes.hpp"

#include <fmt/format.h>

#include "mip/tolerances.hpp"
#include "model/model_data.hpp"

namespace seawall {
namespace {

struct Tally {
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
  Tally harmless;
  Tally harmful;
  const auto check = [&](const Bilinear& body, const ModelRow& source) {
    const auto tally = [&](double coefficient, Interval reach) -> Tally& {
      return std::abs(coefficient) * reach.magnitude() <= tolerance::solver ? harmless : harmful;
    };
    for (const auto& [column, coefficient] : body.linear.terms) {
      if (std::abs(coefficient) > tolerance::rounding) continue;
      tally(coefficient, range(form.box[column])).add(model.name(column), source);
    }
    for (const auto& [left, right, coefficient] : body.products) {
      if (std::abs(coefficient) > tolerance::rounding) continue;
      tally(coefficient, range(form.box[left]) * range(form.box[right]))
          .add(model.name(left) + " * " + model.name(right), source);
    }
  };
  for (const auto* rows : {&form.first_stage, &form.set, &form.recourse}) {
    for (const Row& row : *rows) {
      if (row.source < 0) continue;
      const ModelRow& source = model.rows[row.source];
      check(row.body, source);
      const double need = row.equation ? std::abs(row.body.linear.constant) : -row.body.linear.constant;
      if (need < as_good_as_infinite || !row.body.holds([](int) { return true; })) continue;
      model.refuse(source.line, fmt::format("the right-hand side of row {} is too large beside its coefficients for "
                                            "the MIP solver; give its variables larger units",
                                            source.name));
    }
  }
  check(form.cost, model.objective);
  return {.note = harmless.says("and is left out; its variable's bounds show that nothing changes"),
          .assumption = harmful.says("and counts as 0; bound its variable, or change its units")};
}

}  // namespace seawall
