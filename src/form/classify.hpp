// Which of the paper's classes a form belongs to, and whether its products can be solved exactly.
#pragma once

#include <functional>
#include <optional>
#include <set>

#include "form/form.hpp"

namespace seawall {

bool set_depends_on_decision(const Form& form);
bool has_integer_recourse(const Form& form);

/// The x that some row of the set holds.
std::vector<int> decisions_in_set(const Form& form);

/// For each column, whether some product holds it.
std::vector<bool> factors_of(const Form& form);

/// For each column, the numbers of the recourse's rows that hold it outside a product.
std::vector<std::vector<int>> recourse_rows_of(const Form& form);

/// The u that the recourse or the cost holds.
std::set<int> observed_u(const Form& form);
std::set<int> u_in_recourse_rows(const Form& form);

/// Whether the point's u meet the rows of the set at its x.
bool is_in_set(const Form& form, const Point& point);
/// Whether those columns are within their bounds, and whole where they must be.
bool is_in_box(const Form& form, const std::vector<int>& columns, const Point& point);
bool meets(const Point& point, const Row& row);

/// Whether it holds u but no y, and so must hold in every scenario as it is.
bool is_robust_row(const Form& form, const Row& row);
/// Both sides of each such row.
std::vector<Row> robust_rows(const Form& form);

/// The u that the set's rows tie to the given ones, and those. Only u that pass the test count, or pass a tie on.
std::vector<int> tied_to(const Form& form, const std::vector<int>& columns, const std::function<bool(int)>& test);

/// Whether the response may as well be chosen with the decision: it has no use for the scenario, or else u is only in
/// its costs and both sides are convex, so that max and min may be swapped.
bool is_static(const Form& form);

/// For a form with x fixed: whether the cost is convex in the continuous u while every integer, u or y, is held. It is
/// unless such a u multiplies a continuous y.
bool is_convex_with_integers_held(const Form& at_x);
/// For a form with x fixed: whether some integer part of u, with a vertex of the continuous part, is a worst case.
bool has_worst_case_at_vertex(const Form& at_x);

/// A y that multiplies a u, and lacks a bound.
std::optional<int> unbounded_factor(const Form& form);

/// A continuous u meets an integer recourse. No finite list of scenarios then serves every decision.
bool worst_case_may_be_no_vertex(const Form& form);

/// The x and y whose bounds become big-Ms. Every u needs bounds too.
std::vector<int> columns_that_need_bounds(const Form& form);

/// For a set that does not depend on x, and so has not been given the bounds that a parametric cut needs.
bool has_bounds_for_parametric_cuts(const Form& form);

bool has_integer_factor(const Form& form, const Product& term);
/// Whether a product holds a y.
bool multiplies_y(const Form& form, const Bilinear& body);
/// The same for the cost or any row of the recourse.
bool multiplies_y(const Form& form);
/// Whether two continuous variables multiply each other, which no MIP can hold exactly.
bool has_continuous_product(const Form& form, const Bilinear& body);

/// For each column: +1 if raising it can only harm the recourse, -1 if lowering it can only harm, else 0.
std::vector<int> harmful_directions(const Form& form);

/// For each x: +1 if raising it can only give the recourse more room, -1 if lowering it can, else 0.
std::vector<int> helpful_directions(const Form& form);

/// The sum of the u, each in the model's units and with the sign of its harmful direction.
Linear harm(const Form& form);

}  // namespace seawall
