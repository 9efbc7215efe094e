// The paper's standard form: a minimisation in scaled units, with every row sorted into X, U(x) or Y(x, u).
#pragma once

#include <array>
#include <vector>

#include "mip/program.hpp"
#include "model/algebra.hpp"

namespace seawall {

struct ModelData;
struct ModelRow;

/// `body >= 0`, or `body == 0`.
struct Row {
  [[nodiscard]] double violation(const Point& point) const { return seawall::violation(body.at(point), equation); }

  Bilinear body;
  bool equation = false;
  /// The model's row that it came from, or -1.
  int source = -1;
  /// What scaling has divided it by.
  double unit = 1;
};

/// A convex quadratic row of the set: the Euclidean norm of the axes is at most the radius. Both are linear in u. The
/// radius is 1, but for a point, a paraboloid or a cone.
struct Ball {
  template <class Visit>
  void each_column(const Visit& visit) const {
    for (const Bilinear& axis : axes) {
      for (const Term& term : axis.linear.terms) visit(term.column);
    }
    for (const Term& term : radius.linear.terms) visit(term.column);
  }

  std::vector<Bilinear> axes{};
  Bilinear radius{};
  /// For each axis, a column of it that no later axis holds. A cone has none.
  std::vector<int> pivots{};
  /// The model's row that it came from.
  int source = -1;
};

/// What earlier attempts have taught about scaling the model.
struct Care {
  /// At each level, rows in large units are held to a tolerance that is 128 times finer.
  int level = 0;
  /// The size of the objective, once that has turned out far from the usual unit of the costs.
  double largest_cost_unit = infinity;
  /// A scenario in which far larger terms have cancelled to give that objective, in the model's units. Empty if none
  /// has.
  Point cancelling{};
};

/// A column that was taken out of a form, and its value in terms of the columns that were left then.
struct Definition {
  int column;
  Linear value;
};

/// A binary y that was taken out of a form, in the model's units. See switches.hpp.
struct Switch {
  struct Flow {
    int column = -1;
    double least = 0;
  };

  int column;
  /// The y that each of its values lets leave its lower bound.
  std::array<Flow, 2> flows{};
  /// The change of the response that lowers both.
  std::vector<Term> move{};
};

/// Columns keep the model's numbers in every form, so a Point of one form is a Point of all that derive from it.
/// Only the slacks of rows that are priced out come after them.
struct Form {
  [[nodiscard]] bool holds(const Bilinear& body, Stage wanted) const;
  [[nodiscard]] bool holds(const std::vector<Row>& rows, Stage wanted) const;
  [[nodiscard]] std::vector<int> integers(const std::vector<int>& columns) const;
  [[nodiscard]] std::vector<int> continuous(const std::vector<int>& columns) const;
  /// The number of rows, columns and coefficients, outside the first stage's own.
  [[nodiscard]] std::size_t size() const;
  /// The terms of the cost that hold x alone.
  [[nodiscard]] Linear first_stage_cost() const;

  /// Calls `visit` on the body of every row, and on the cost.
  template <class Visit>
  void each_body(const Visit& visit) {
    for (auto* rows : {&first_stage, &set, &recourse}) {
      for (Row& row : *rows) visit(row.body);
    }
    for (Ball& ball : balls) {
      for (Bilinear& axis : ball.axes) visit(axis);
      visit(ball.radius);
    }
    visit(cost);
  }

  template <class Visit>
  void each_body(const Visit& visit) const {
    for (const auto* rows : {&first_stage, &set, &recourse}) {
      for (const Row& row : *rows) visit(row.body);
    }
    for (const Ball& ball : balls) {
      for (const Bilinear& axis : ball.axes) visit(axis);
      visit(ball.radius);
    }
    visit(cost);
  }

  Box box;
  std::vector<Stage> stage;
  /// The columns that are left in each stage.
  std::vector<int> x;
  std::vector<int> u;
  std::vector<int> y;
  std::vector<Definition> definitions;
  std::vector<Switch> switches;

  std::vector<Row> first_stage;
  std::vector<Row> set;
  /// They cut the set too. Only the static method takes a form that has any; the others get polytopes in their place.
  std::vector<Ball> balls;
  /// With the robust rows, which are recourse rows that hold no y.
  std::vector<Row> recourse;
  /// Of all three stages.
  Bilinear cost;
  /// The set is of integers, and for every x its relaxation has whole vertices, at one of which lies a worst case.
  bool unimodular_set = false;
  /// The set is only a part of the model's, so an admissible decision may leave it empty.
  bool may_be_empty = false;
  /// A master learns even the robust rows from scenarios, so that those alone can explain why it is infeasible.
  bool only_scenarios = false;
  /// The method needs no bounds on y if the set is fixed, so they are derived only while that is cheap.
  bool may_spare_bounds = false;

  Care care;
  /// A value of the model is `origin` plus `unit` times the form's. Its cost, negated if it maximises, is
  /// `cost_unit * cost`. The cost keeps its constant, so that a tolerance relative to it is relative to the objective.
  std::vector<double> origin;
  std::vector<double> unit;
  double cost_unit = 1;
};

/// The model's own numbers, not yet scaled. A scenario, if there is one, takes the place of the set.
Form standard_form(const ModelData& model, const Point* scenario = nullptr);
/// The rows that a row of the model makes, leaving aside its condition, and where they belong.
std::vector<Row> sides_of(const ModelRow& row, int source);
std::vector<Row>& home_of(Form& form, const ModelData& model, const ModelRow& row);

/// Takes columns out. No value may hold a column that is taken out with it.
void substitute(Form& form, const std::vector<Definition>& definitions);
/// The form with the columns at their values in `point`.
Form fixed(Form form, const std::vector<int>& columns, const Point& point);
/// Takes out the columns whose bounds meet.
void remove_fixed(Form& form);

/// Makes the columns continuous, except that each product keeps an integer factor if it has one.
void relax_integers(Form& form, const std::vector<int>& columns);

/// The same rows with each equation as two inequalities.
std::vector<Row> inequalities(const std::vector<Row>& rows);

/// Gives each of the columns a new variable of the program, and updates the columns that are defined by them.
void add_variables(Program& program, const Form& form, const std::vector<int>& columns, Binding& binding);
/// Works out the columns that were taken out.
void resolve(const Form& form, Binding& binding);
void resolve(const Form& form, Point& point);
/// Makes the x and y whole where they must be, and keeps them within their bounds.
void round_into_box(const Form& form, Point& point);
/// The expression in the program's variables, with exact products.
Linear embed(Program& program, const Bilinear& body, const Binding& binding);
/// The same, but a product that cannot be exact is relaxed: in w_R, where u is a variable, a continuous or unbounded x
/// may multiply it.
Linear embed_or_relax(Program& program, const Bilinear& body, const Binding& binding);
/// Returns the number of each row in the program.
std::vector<int> add_rows(Program& program, const std::vector<Row>& rows, const Binding& binding);

/// A program with a variable for each of some columns, and some rows. Other columns stand for 0.
struct Subproblem {
  Subproblem(const Form& form, std::initializer_list<const std::vector<int>*> columns,
             std::initializer_list<const std::vector<Row>*> rows);

  Program program;
  Binding binding;
};

}  // namespace seawall
