// The relaxation of an integer recourse, rounded. Where switches never bind, that is a best response, and two warm LPs
// take the place of a MIP.
#pragma once

#include "search/response_lp.hpp"

namespace seawall {

class RelaxedResponse {
 public:
  struct Rounded {
    /// Its integers are whole, but its continuous y are the relaxation's.
    Point point;
    /// No response costs less.
    double least_cost;
  };

  RelaxedResponse(const Form& form, Solver& solver);
  RelaxedResponse(const RelaxedResponse&) = delete;
  RelaxedResponse& operator=(const RelaxedResponse&) = delete;
  ~RelaxedResponse() = default;

  /// Empty if the relaxation has no optimum.
  std::optional<Rounded> at(const Point& point);

 private:
  Form relaxed_;
  ResponseLp lp_;
  std::vector<int> integers_;
  std::vector<std::vector<int>> rows_of_;
};

}  // namespace seawall
