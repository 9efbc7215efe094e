// The dual of an LP recourse, and bounds on the marginal cost of each u that are derived from it.
//
// Where the dual is unbounded, a ray of it must gain in no scenario, or that scenario has no response. Any optimal dual
// can then go back along the ray until some inequality is tight. So the faces on which those are tight hold an optimal
// dual for every scenario, and on each of them the question is asked again.
#pragma once

#include <map>
#include <optional>
#include <set>

#include "form/form.hpp"
#include "mip/kept_lp.hpp"

namespace seawall {

class RecourseDual {
 public:
  /// The inequalities that are tight.
  using Face = std::set<int>;

  struct Bounds {
    /// The dual on the face. It has no objective.
    Program program{};
    /// For each u. Empty if the face is, or if there is a ray.
    std::map<int, Interval> marginal_costs{};
    bool face_is_empty = false;
    /// A ray along which some marginal cost grows. Empty if the bounds are finite, or if the solver found none.
    Point ray{};
  };

  /// For a form with x fixed and no products.
  RecourseDual(const Form& form, Solver& solver);

  Bounds bounds_on(const Face& face);
  /// What the ray gains in each scenario, per unit of its rows' multipliers.
  [[nodiscard]] Linear gain_along(const Point& ray) const;
  /// The faces that every point of `face` reaches by going back along the ray. Empty if that is not known.
  [[nodiscard]] std::vector<Face> faces_behind(const Face& face, const Point& ray) const;

  /// The cost of a scenario is the most that `value + sum of u * marginal cost` can be.
  Linear value;
  std::map<int, Linear> marginal_costs;

 private:
  struct Inequality {
    /// Not negative.
    Linear slack;
    /// Its row, or -1 if it is the bound of a multiplier.
    int row = -1;
    /// False if a dual that crosses it can come back at no loss.
    bool blocks = true;
  };

  /// The multiplier of a row that only bounds one y, and what it never has to exceed, if that is positive.
  struct Cap {
    int multiplier;
    Linear most;
  };

  void add_caps(int column, const std::vector<int>& rows, const Linear& reduced_cost);
  [[nodiscard]] Point ray_along(const Program& program, const Linear& direction) const;

  const Form* form_;
  Solver* solver_;
  std::vector<Inequality> inequalities_;
  std::vector<Cap> caps_;
  Program whole_;
  std::optional<KeptLp> lp_;
};

}  // namespace seawall
