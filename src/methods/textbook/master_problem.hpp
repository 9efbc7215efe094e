// MP and OMP, as the paper prints them.
#pragma once

#include "form/cut.hpp"
#include "mip/solver.hpp"

namespace seawall::textbook {

class MasterProblem {
 public:
  MasterProblem(const Form& form, double big_m);

  /// The relaxation w_R, which starts the loop.
  [[nodiscard]] Program relaxation() const;
  [[nodiscard]] const Program& program() const { return program_; }
  /// From a solution of either program.
  [[nodiscard]] Point decision(const Solution& solution) const;

  /// Keeps the master bounded while all its cuts are off.
  void set_floor(double bound) { program_.require(program_.objective >= bound); }
  /// A1.
  void require_a_scenario();
  void add_cutting_set(const Cut& cut);

 private:
  Linear add_ou(const Cut& cut, Binding& binding);
  void add_recourse(Program& program, Binding binding, const Linear& relief) const;

  const Form* form_;
  double big_m_;
  Program program_;
  Binding binding_;
};

}  // namespace seawall::textbook
