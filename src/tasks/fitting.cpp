#include "tasks/fitting.hpp"

#include "form/balls.hpp"
#include "form/classify.hpp"
#include "form/lifting.hpp"

namespace seawall {

Fitting::Fitting(const ModelData& model, Solver& solver, bool needs_polytopes)
    : cost(model, solver), cones(model, solver) {
  if (!has_balls(model)) return;
  set.emplace(model, solver);
  Form form = standard_form(fitted(Fit::relaxation));
  remove_fixed(form);
  has_polytopes = needs_polytopes || !is_static(form);
}

ModelData Fitting::fitted(Fit fit, const Point* decision) const {
  ModelData variant = with_true_set(fit, decision);
  return has_polytopes ? with_polytopes(variant, fit, folds) : variant;
}

ModelData Fitting::with_true_set(Fit fit, const Point* decision) const {
  // The finest polyhedron around a cone exceeds it by far less than the tolerance of a row. Unlike one inside, it holds
  // the points on the cone's surface, which whole numbers or a given decision may need.
  return cones.in_polyhedra(cost.in_pieces(fit, decision), folds < most_folds ? fit : Fit::relaxation, folds,
                            decision != nullptr);
}

void Fitting::keep_a_scenario() {
  while (set && has_polytopes && !set->has_member_in(fitted(Fit::relaxation))) {
    if (++folds > most_folds) set->refuse("only touch, so no polytope fits inside the set; loosen one of them");
  }
}

std::string Fitting::suffix() const {
  return std::string(cones.size() > 0 ? ", between polyhedra"
                     : has_polytopes  ? ", between polytopes"
                                      : "") +
         (cost.size() > 0 ? ", with tangents and secants" : "");
}

}  // namespace seawall
