// Large-neighbourhood search, for masters that are too hard to finish. It holds most integers of the best decision, and
// plays a few rounds on the rest. That restriction gives no bound, but each of its masters is small.
#include "form/classify.hpp"
#include "master/neighbourhoods.hpp"
#include "mip/effort.hpp"
#include "tuning/constants.hpp"
#include "tuning/gap_shares.hpp"
#include "workers/round.hpp"
#include "workers/worker.hpp"

namespace seawall {
namespace {

class Lns final : public Worker {
 public:
  explicit Lns(Workspace& space)
      : space_(&space),
        parameters_(&space.parameters.lns),
        aggregation_(space.form, space.solver),
        integers_(space.form.integers(space.form.x)),
        size_(least_size + parameters_->first_size * static_cast<double>(integers_.size())) {}

  [[nodiscard]] double needs() const override {
    const bool applies = space_->master_effort > parameters_->slow_master && space_->candidate.best_cost() < infinity;
    return applies ? parameters_->least_turn : infinity;
  }

  void work(double budget) override {
    const Solver& solver = space_->solver;
    const double end = solver.effort() + budget;
    while (solver.effort() < end && !solver.only_reserve_is_left() && !space_->board.closed() &&
           space_->candidate.best_cost() < infinity && !space_->candidate.meets_bound()) {
      move_to(space_->candidate.best_point());
      size_ = std::clamp(search(around_centre()), least_size, static_cast<double>(integers_.size()));
      space_->candidate.consider_boards();
    }
  }

 private:
  static constexpr double least_size = 2;

  void move_to(const Point& point) {
    const Form& form = space_->form;
    if (!centre_.point.empty() && agree(point, centre_.point, form.x)) return;
    const double cost = space_->candidate.best_cost();
    const double gap = space_->board.allowed_gap(cost);
    const std::unique_ptr<Adversary> adversary = space_->search(form, point, gap, 0, point);
    centre_ = adversary ? adversary->cut(set_depends_on_decision(form), cost - gap) : Cut{.point = point};
    if (adversary) space_->share(*adversary, centre_);
  }

  Form around_centre() {
    const Form& form = space_->form;
    Form local = form;
    for (const int column : integers_) local.box[column].lower = local.box[column].upper = centre_.point[column];
    Neighbourhoods& groups = neighbourhoods_ ? *neighbourhoods_ : neighbourhoods_.emplace(form);
    for (const int column : groups.draw(static_cast<std::size_t>(size_))) local.box[column] = form.box[column];
    space_->solver.charge(effort_of_copying(form.size()));
    return local;
  }

  // The centre's cut, and the latest of the pool. Where the set moves, a bare scenario says little.
  void add_cuts(Master& master) const {
    const bool depends = set_depends_on_decision(space_->form);
    master.add(centre_);
    const Pool::Entries known = space_->board.pool.all();
    for (auto entry = known.rbegin(); entry != known.rend() && master.cuts.size() < parameters_->most_cuts; ++entry) {
      if (depends != (*entry)->cut.goal.empty()) master.add((*entry)->cut);
    }
  }

  // Returns the size of the next neighbourhood.
  double search(const Form& local) {
    BestCandidate& candidate = space_->candidate;
    const double gap = space_->board.allowed_gap(candidate.best_cost());
    for (int count = 0; count < parameters_->most_rounds && !space_->solver.only_reserve_is_left(); ++count) {
      Master master(local, space_->solver, &aggregation_);
      add_cuts(master);
      Round round(*space_, master, space_->form, Fit::restriction);
      const double budget = parameters_->budget.after(static_cast<double>(master.cuts.size() * space_->form.size()));
      const Proposal proposal = round.propose(
          {.absolute_gap = gap / 4, .cutoff = candidate.best_cost() - 2 * share::refutation * gap}, budget);
      if (!proposal.found() && !proposal.stopped) return parameters_->growth * size_ + 1;
      if (!proposal.found()) break;
      if (round.examine(proposal, tuning::search::brief * budget).is_better) return size_;
    }
    return size_ / parameters_->shrinkage;
  }

  Workspace* space_;
  const Parameters::Lns* parameters_;
  Aggregation aggregation_;
  std::vector<int> integers_;
  std::optional<Neighbourhoods> neighbourhoods_;
  /// Made at the best decision.
  Cut centre_;
  /// How many integers are free.
  double size_;
};

}  // namespace

std::unique_ptr<Worker> make_lns(Workspace& space) {
  const Form& form = space.form;
  const bool applies =
      !has_integer_recourse(form) && form.integers(form.x).size() >= space.parameters.lns.least_integers;
  return applies ? std::make_unique<Lns>(space) : nullptr;
}

}  // namespace seawall
