// The robust counterpart of a static model, in its own units and with its own names.
#include "form/counterpart.hpp"

#include <fmt/format.h>

#include "form/classify.hpp"
#include "form/products.hpp"
#include "form/propagate.hpp"
#include "form/variants.hpp"
#include "model/worst_expectation.hpp"
#include "tasks/fitting.hpp"
#include "transforms/transform.hpp"

namespace seawall {
namespace {

class CounterpartWriter {
 public:
  explicit CounterpartWriter(const ModelData& model)
      : model_(&model), form_(standard_form(model)), binding_(form_.box.size()) {
    for (int column = 0; std::cmp_less(column, binding_.size()); ++column) {
      if (model.stage(column) == Stage::uncertain) continue;
      binding_[column] = Linear::of(static_cast<int>(program_.columns.size()));
      program_.columns.push_back(form_.box[column]);
      written_.add_variable(model.name(column), Stage::first_stage, form_.box[column]);
    }
    remove_fixed(form_);
    resolve(form_, binding_);
    check_products(form_, model);
    if (!is_static(form_)) {
      model.refuse(0,
                   "the model has no deterministic counterpart of its own size, since its response depends on the "
                   "scenario; that works for static models, and for uncertain prices with an LP recourse");
    }
    form_.box = implied_box(form_);
  }

  ModelData write() {
    // The rows imply these bounds, and products need them.
    for (const int column : form_.x) program_.columns[binding_[column].terms.front().column] = form_.box[column];
    const UncertaintySet set(form_);
    add_member_of_set(program_, set, binding_);
    // Only the envelopes of such products would be written, and they are a relaxation.
    if (!program_.nonconvex.empty()) {
      model_->refuse(0,
                     "a continuous decision multiplies a continuous uncertain variable in the set, so the counterpart "
                     "is no LP or MIP; solve takes the model as it is");
    }
    append_program(written_, program_, Stage::first_stage, "member");
    for (const auto* rows : {&form_.first_stage, &form_.recourse}) {
      for (const Row& row : *rows) add_row(set, row);
    }
    const Linear least = least_of(set, -1 * form_.cost, model_->objective, model_->objective.name);
    written_.set_objective({.name = model_->objective.name, .body = (model_->maximizes ? 1 : -1) * least},
                           model_->maximizes);
    return std::move(written_);
  }

 private:
  void add_row(const UncertaintySet& set, const Row& row) {
    const ModelRow& source = model_->rows[row.source];
    const bool is_robust = is_robust_row(form_, row);
    for (const Row& side : is_robust ? inequalities({row}) : std::vector{row}) {
      std::string name = source.name;
      while (!names_.insert(name).second) name += '_';
      const Linear body = is_robust ? least_of(set, side.body, source, name) : compose(side.body.linear, binding_);
      // As the user wrote it, where that is clear.
      if (std::isinf(source.lower)) written_.add_row({.name = name, .body = -body, .upper = 0});
      if (std::isfinite(source.lower))
        written_.add_row({.name = name, .body = body, .lower = 0, .upper = side.equation ? 0 : infinity});
    }
  }

  Linear least_of(const UncertaintySet& set, const Bilinear& body, const ModelRow& source, const std::string& name) {
    const Counterpart counterpart(set, body);
    if (!counterpart.is_exact()) {
      model_->refuse(source.line,
                     fmt::format("{} has no exact counterpart, since it sees integer uncertain variables whose "
                                 "relaxation may be larger; solve handles it by cuts",
                                 source.name));
    }
    if (!counterpart.is_linear()) {
      model_->refuse(source.line,
                     fmt::format("{} has no linear counterpart; the set may depend only on bounded integer decisions, "
                                 "through its right-hand sides, and what multiplies u needs bounds",
                                 source.name));
    }
    Linear least = counterpart.add_least(program_, binding_);
    append_program(written_, program_, Stage::first_stage, name);
    return least;
  }

  const ModelData* model_;
  Form form_;
  Binding binding_;
  Program program_;
  ModelData written_;
  NameSet names_;
};

}  // namespace

Model Model::counterpart() const {
  const ModelData& model = robust_form_of(*this);
  if (is_curved(model)) {
    data_->refuse(0,
                  "the model has an ellipsoid, a cone or a quadratic cost, so its counterpart is no LP or MIP; solve "
                  "takes it as it is");
  }
  return Model(CounterpartWriter(without_nonconvex_terms(model)).write());
}

}  // namespace seawall
