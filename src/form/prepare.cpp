#include "form/prepare.hpp"

#include <fmt/format.h>

#include <utility>

#include "form/big_m.hpp"
#include "form/classify.hpp"
#include "form/price_out.hpp"
#include "form/products.hpp"
#include "form/propagate.hpp"
#include "form/relaxation.hpp"
#include "form/scale.hpp"
#include "model/model_data.hpp"

namespace seawall {
namespace {

void check_a2(const Form& form, const ModelData& model) {
  for (const int column : unbounded(form, form.u)) {
    const bool above = std::isinf(form.box[column].upper);
    model.refuse(model.variable_lines[column],
                 fmt::format("the uncertain variable {} has no {} bound, so the set is unbounded (assumption A2); give "
                             "it one under Bounds, or a row of the set that limits it",
                             model.name(column), above ? "upper" : "lower"));
  }
}

}  // namespace

Prepared prepare(Form form, const ModelData& model, Solver& solver, double ceiling) {
  remove_fixed(form);
  check_products(form, model);
  const double ceiling_in_model = form.cost_unit * ceiling;
  // Bounds are derived on scaled rows, and then tell the sizes of u.
  propagate_without_slivers(form.box, form.set, form.u);
  tighten_big_ms(form);
  price_out_steep_rows(form, solver);
  scale(form, solver);
  DroppedTerms dropped = check_sizes(form, model);
  if (!derive_bounds(form, solver, ceiling_in_model / form.cost_unit)) {
    return {.form = std::move(form), .feasible = false, .dropped = std::move(dropped)};
  }
  tighten_big_ms(form);
  scale(form, solver);
  dropped = check_sizes(form, model);

  std::vector<int> loose = columns_that_need_bounds(form);
  std::vector<int> missing = set_depends_on_decision(form) ? unbounded(form, loose) : std::vector<int>();
  std::erase_if(loose, [&](int column) {
    return form.stage[column] != Stage::first_stage || !tolerance::is_huge(range(form.box[column]).width());
  });
  // A2 speaks of one x at a time.
  if (missing.empty()) {
    check_a2(form, model);
  } else if (Form bounded = boxed(form, missing, 1024); derive_bounds(bounded, solver)) {
    check_a2(bounded, model);
  }
  return {.form = std::move(form),
          .unbounded = std::move(missing),
          .loose = std::move(loose),
          .dropped = std::move(dropped)};
}

Form boxed(Form form, const std::vector<int>& columns, double radius) {
  for (const int column : columns) form.box[column] = within(form.box[column], radius);
  return form;
}

void refuse_unbounded_factors(const ModelData& model, const Form& form, const std::string& although) {
  if (const std::optional<int> column = unbounded_factor(form)) {
    refuse_unbounded(model, *column,
                     fmt::format("{} multiplies an uncertain variable, and no row bounds it, although {}",
                                 model.name(*column), although));
  }
}

void refuse_unbounded(const ModelData& model, int column, const std::string& why) {
  model.refuse(model.variable_lines[column],
               fmt::format("{}; give {} a lower and an upper bound", why, model.name(column)));
}

}  // namespace seawall
