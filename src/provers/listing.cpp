// Works out the best response to every vertex of the set, on the LP that stays in the solver.
#include "form/classify.hpp"
#include "provers/prover.hpp"
#include "provers/vertices.hpp"

namespace seawall {
namespace {

class Listing final : public Prover {
 public:
  explicit Listing(Search& search) : search_(&search), integers_(search.form().integers(search.form().y)) {}

  Finding work(const Goal& goal, double budget) override {
    Solver& solver = search_->solver();
    const double each = search_->recourse().usual_effort() * (integers_.empty() ? 1 : 3);
    if (count_ == 0) {
      // Counting costs far less than solving, so it looks well beyond the budget.
      constexpr double most_vertices = 3e6;
      const double most = std::min(most_vertices, 16 * std::max(budget / each, 20.0));
      double count = 0;
      if (!list_vertices(search_->at_x(), most, solver, [&](const Point&) { return ++count <= most; })) {
        return {.needs = most < most_vertices ? most * each : infinity};
      }
      if (count == 0) return {.needs = infinity};
      count_ = count;
    }
    // A part of the list proves nothing, so it waits until it can afford all.
    const auto rest = [&] { return (count_ - done_) * each; };
    if (rest() > budget) return {.needs = rest()};
    const double end = solver.effort() + 4 * budget;
    double seen = 0;
    const bool complete = list_vertices(search_->at_x(), infinity, solver, [&](const Point& vertex) {
      if (++seen <= done_) return true;
      try_vertex(vertex);
      ++done_;
      return !goal.is_refuted_by(search_->worst()) && solver.effort() < end && !solver.only_reserve_is_left();
    });
    if (complete || done_ == count_) return {.guarantee = search_->worst().cost, .needs = infinity};
    return {.needs = rest()};
  }

 private:
  // An integer response that has served before may spare a MIP. The last to serve is tried first.
  void try_vertex(Point point) {
    constexpr std::size_t most_responses = 10;
    if (responses_.empty()) responses_.push_back(search_->worst().point);
    const auto serves = [&](const Point& response) {
      for (const int column : integers_) point[column] = response[column];
      resolve(search_->at_x(), point);
      const double worst = search_->worst().cost;
      return search_->recourse().cost_at(point) <= worst + tolerance::rounding * std::max(1.0, std::abs(worst));
    };
    auto response = std::ranges::find_if(responses_, serves);
    if (response == responses_.end()) {
      if (responses_.size() == (integers_.empty() ? 1 : most_responses)) responses_.pop_back();
      response = responses_.insert(responses_.end(), search_->visit(point).point);
    }
    std::rotate(responses_.begin(), response, response + 1);
  }

  Search* search_;
  std::vector<int> integers_;
  std::vector<Point> responses_;
  double count_ = 0;
  double done_ = 0;
};

}  // namespace

std::unique_ptr<Prover> make_listing(Search& search, Memory& /*memory*/) {
  // An integer recourse can put the worst case at no vertex.
  const Form& at_x = search.at_x();
  if (has_integer_recourse(at_x) && !at_x.continuous(at_x.u).empty()) return nullptr;
  return std::make_unique<Listing>(search);
}

}  // namespace seawall
