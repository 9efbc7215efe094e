// Works out the best response to every vertex of the set, on the LP that stays in the solver.
//
// The proof needs a worst case at a vertex, with each integer u at any of its values: all u are integers, or the
// recourse is an LP in which no continuous u multiplies a y.
#include "form/classify.hpp"
#include "mip/team.hpp"
#include "provers/deviations.hpp"
#include "provers/prover.hpp"
#include "provers/vertices.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

class Listing final : public Prover {
 public:
  Listing(Search& search, bool may_leave_to_branching, Memory::Count& counted)
      : search_(&search),
        counted_(&counted),
        may_leave_to_branching_(may_leave_to_branching),
        integers_(search.form().integers(search.form().y)),
        team_(search.solver(), integers_.empty() ? Team::all : 1) {}

  Finding work(const Goal& goal, double budget) override {
    Solver& solver = search_->solver();
    const double each = search_->recourse().usual_effort() *
                        (integers_.empty() ? 1 : tuning::listing::responses_tried) / static_cast<double>(team_.size());
    if (count_ == 0) {
      const double most =
          std::min(tuning::listing::most_vertices,
                   tuning::listing::look_ahead * std::max(budget / each, tuning::listing::fewest_counted));
      double count = 0;
      const std::size_t size = search_->at_x().u.size();
      const bool is_known = counted_->u == size && counted_->beyond >= most &&
                            (may_leave_to_branching_ || !set_depends_on_decision(search_->form()));
      if (is_known || !list_vertices(search_->at_x(), most, solver, [&](const Point&) { return ++count <= most; })) {
        if (!is_known) *counted_ = {.u = size, .beyond = most};
        return {.needs = most < tuning::listing::most_vertices ? most * each : infinity};
      }
      if (count == 0 || (count * each > tuning::listing::long_list && suits_branching(count)))
        return {.needs = infinity};
      count_ = count;
    }
    // A part of the list proves nothing, so it waits until it can afford all.
    const auto rest = [&] { return (count_ - done_) * each; };
    if (rest() > budget) return {.needs = rest()};
    const auto core = team_.claim_cores();
    const double end = solver.effort() + tuning::proof::overrun * budget;
    const double batch_size =
        team_.size() > 1 && rest() > tuning::listing::effort_of_batch ? tuning::listing::effort_of_batch / each : 1;
    std::vector<Point> batch;
    double seen = 0;
    const bool complete = list_vertices(search_->at_x(), infinity, solver, [&](const Point& vertex) {
      if (++seen <= done_) return true;
      batch.push_back(vertex);
      if (static_cast<double>(batch.size()) < batch_size && seen < count_) return true;
      try_vertices(batch);
      done_ = seen;
      batch.clear();
      return !goal.is_refuted_by(search_->worst()) && solver.effort() < end && !solver.only_reserve_is_left();
    });
    if (done_ == count_ || (complete && batch.empty())) return {.guarantee = search_->worst().cost, .needs = infinity};
    return {.needs = rest()};
  }

 private:
  // It gets to each scenario from the one before. But it also passes those with fewer deviations.
  [[nodiscard]] bool suits_branching(double vertices) const {
    const std::optional<Deviations> deviations = may_leave_to_branching_ ? Deviations::of(*search_) : std::nullopt;
    return deviations && deviations->most_scenarios() <= tuning::listing::larger_tree * vertices;
  }

  // Each other thread sifts a part of them, and hands back those that cost more than the worst so far.
  void try_vertices(const std::vector<Point>& vertices) {
    const std::size_t parts = vertices.size() < team_.size() ? 1 : team_.size();
    std::vector<std::vector<Point>> worse(parts);
    while (recourses_.size() + 1 < parts) recourses_.emplace_back(search_->form(), team_[recourses_.size() + 1]);
    const auto sift = [&, level = serving_level()](std::size_t part) {
      for (std::size_t k = part * vertices.size() / parts; k < (part + 1) * vertices.size() / parts; ++k) {
        Point point = vertices[k];
        if (part == 0) {
          try_vertex(std::move(point));
          continue;
        }
        resolve(search_->at_x(), point);
        if (recourses_[part - 1].cost_at(point) > level) worse[part].push_back(std::move(point));
      }
    };
    parts == 1 ? sift(0) : team_.run(sift);
    for (const std::vector<Point>& part : worse) {
      for (const Point& vertex : part) try_vertex(vertex);
    }
  }

  [[nodiscard]] double serving_level() const {
    const double worst = search_->worst().cost;
    return worst + tolerance::rounding * std::max(1.0, std::abs(worst));
  }

  // An integer response that has served before may spare a MIP. The last to serve is tried first.
  void try_vertex(Point point) {
    if (responses_.empty()) responses_.push_back(search_->worst().point);
    const auto serves = [&](const Point& response) {
      for (const int column : integers_) point[column] = response[column];
      resolve(search_->at_x(), point);
      return search_->recourse().cost_at(point) <= serving_level();
    };
    auto response = std::ranges::find_if(responses_, serves);
    if (response == responses_.end()) {
      if (responses_.size() == (integers_.empty() ? 1 : tuning::listing::most_responses)) responses_.pop_back();
      const bool is_hard = !integers_.empty() && !search_->solver().is_small(search_->form().size());
      Point found = is_hard ? search_->recourse().any_response_below(point, serving_level()) : Point{};
      response = responses_.insert(responses_.end(), found.empty() ? search_->visit(point).point : std::move(found));
    }
    std::rotate(responses_.begin(), response, response + 1);
  }

  Search* search_;
  Memory::Count* counted_;
  bool may_leave_to_branching_;
  std::vector<int> integers_;
  Team team_;
  /// One for each other thread.
  std::deque<Recourse> recourses_;
  std::vector<Point> responses_;
  double count_ = 0;
  double done_ = 0;
};

}  // namespace

std::unique_ptr<Prover> make_listing(Search& search, Memory& memory) {
  const Form& at_x = search.at_x();
  if (!has_worst_case_at_vertex(at_x)) return nullptr;
  const bool has_branching =
      may_run(make_branching, search.solver()) && !has_integer_recourse(at_x) && make_branching(search, memory);
  return std::make_unique<Listing>(search, has_branching, memory.counted);
}

}  // namespace seawall
