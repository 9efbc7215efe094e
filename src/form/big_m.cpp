#include "form/big_m.hpp"

#include "form/propagate.hpp"
#include "mip/tolerances.hpp"

namespace seawall {
namespace {

// As 0.1 y <= 0.3 does at y = 3. Lower coefficients would magnify that miss until it counts.
bool misses_by_rounding(const Row& row, double miss, const Box& box) {
  double least = infinity;
  for (const Term& term : row.body.linear.terms) {
    const double size = std::abs(term.coefficient * lowest_end(term, box));
    if (size > 0) least = std::min(least, size);
  }
  return row.body.products.empty() && least < infinity && miss <= tolerance::feasibility * least &&
         miss * row.unit <= tolerance::margin;
}

// Returns whether the row changed. One step from its worst end, an integer need only make up for the worst of the rest.
bool tighten(Row& row, const Box& box) {
  Bilinear& body = row.body;
  double need = -range(body, box).lower;
  if (need <= 0 || misses_by_rounding(row, need, box)) return false;
  // A need that is mere rounding would be as far from the row's other terms as the big-M is.
  for (const Term& term : body.linear.terms) {
    if (!box[term.column].integer) need = std::max(need, 1e-3 * std::abs(term.coefficient * lowest_end(term, box)));
  }
  constexpr double far_larger = 100;
  bool changed = false;
  for (Term& term : body.linear.terms) {
    const Domain& domain = box[term.column];
    if (!domain.integer || domain.lower == domain.upper || std::abs(term.coefficient) <= far_larger * need) continue;
    // Room for the rounding of the need, which may hold the big-M twice.
    const double enough = need + 1e-15 * std::abs(term.coefficient * lowest_end(term, box));
    const double lowered = std::copysign(enough, term.coefficient);
    body.linear.constant += term.coefficient * lowest_end(term, box);
    body.linear.constant -= lowered * lowest_end(term, box);
    term.coefficient = lowered;
    changed = true;
  }
  return changed;
}

}  // namespace

void tighten_big_ms(Form& form) {
  const Box implied = implied_box(form);
  for (auto* rows : {&form.first_stage, &form.set, &form.recourse}) {
    for (Row& row : *rows) {
      if (row.equation || !tighten(row, implied)) continue;
      // The row now leans on these bounds, and may itself have implied them.
      for (const Term& term : row.body.linear.terms) {
        (term.coefficient > 0 ? form.box[term.column].lower : form.box[term.column].upper) = lowest_end(term, implied);
      }
      for (const Product& term : row.body.products) {
        for (const int column : {term.left, term.right}) form.box[column] = implied[column];
      }
    }
  }
}

double constant_when_on(const Linear& body, const Box& box) {
  double with_ones = body.constant;
  for (const Term& term : body.terms) {
    if (box[term.column].integer && term.coefficient < 0) with_ones += term.coefficient;
  }
  // What rounding leaves of 0.3 - 0.1 - 0.2 is no size.
  if (std::abs(with_ones) < 1e-14 * std::abs(body.constant)) return 0;
  return std::abs(with_ones) < std::abs(body.constant) ? with_ones : body.constant;
}

}  // namespace seawall
