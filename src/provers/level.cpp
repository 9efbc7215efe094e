// The prover that always applies: SP1 and SP2, or Phase I of ISF and ISO. Its relaxation is weak, so it comes last.
//
// The proof needs bounds on u, and an integer factor in each product of a u and a y. Every form that reaches a prover
// has both, and the gadgets throw where one is missing. A box on y can only overstate the worst case.
#include "form/classify.hpp"
#include "provers/inner_loop.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

class Level final : public Prover {
 public:
  Level(Search& search, Memory& memory) : search_(&search), memory_(&memory), responses_(search.at_x()) {
    if (!has_integer_recourse(search.at_x())) return;
    feasibility_first_ = memory.start == Start::empty || memory.start == Start::handed;
    if (memory.start != Start::inherited) return;
    for (const Point& response : memory.responses) responses_.add(response);
  }

  Finding work(const Goal& goal, double budget) override {
    const double least = (has_integer_recourse(search_->at_x()) ? tuning::level::least_effort_with_integer_recourse
                                                                : tuning::level::least_effort) *
                         static_cast<double>(search_->at_x().size());
    if (least > budget) return {.needs = least};
    const double end = search_->solver().effort() + budget;
    if (feasibility_first_) {
      // ISF on its own. ISO would find an infeasible scenario too, so nothing rests on its answer.
      if (ask_level(*search_, responses_, infinity, end).out_of_budget) return {};
      feasibility_first_ = false;
      if (memory_->start == Start::empty) responses_ = Responses(search_->at_x());
    }
    const Finding finding =
        raise_level(*search_, goal, [&](double level) { return ask_level(*search_, responses_, level, end); });
    const std::vector<Point>& listed = responses_.listed();
    memory_->responses.assign(listed.end() - std::min(std::ssize(listed), tuning::level::most_inherited), listed.end());
    return finding;
  }

 private:
  Search* search_;
  Memory* memory_;
  Responses responses_;
  bool feasibility_first_ = false;
};

}  // namespace

std::unique_ptr<Prover> make_level(Search& search, Memory& memory) { return std::make_unique<Level>(search, memory); }

}  // namespace seawall
