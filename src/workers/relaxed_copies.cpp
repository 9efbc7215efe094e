// The round with a binary recourse relaxed in the master's copies. Where switches never bind, that master is as good
// as the true one, and far quicker. Its decisions meet the true adversary.
//
// The relaxed recourse costs no more in any scenario, so the bound holds. Its scenarios need a fixed set.
#include <utility>

#include "form/classify.hpp"
#include "tuning/gap_shares.hpp"
#include "workers/round.hpp"
#include "workers/worker.hpp"

namespace seawall {
namespace {

class RelaxedCopies final : public Worker {
 public:
  RelaxedCopies(Workspace& space, Form relaxed)
      : space_(&space),
        relaxed_(std::move(relaxed)),
        master_(relaxed_, space.solver),
        round_(space, master_, space.form, Fit::relaxation) {}

  [[nodiscard]] double needs() const override {
    const bool waits = survivor_ && space_->candidate.best_cost() <= *survivor_;
    return pays_ && !waits ? last_effort_ : infinity;
  }

  void work(double /*budget*/) override {
    Board& board = space_->board;
    const double start = space_->solver.effort();
    const Point refuted = std::exchange(survivor_, std::nullopt) ? space_->candidate.best_point() : Point{};
    if (!refuted.empty()) master_.add({.point = refuted});
    const double gap = board.gap_at_bound();
    const Proposal proposal =
        round_.propose({.absolute_gap = share::master * gap,
                        .relative_gap = master_.cuts.empty() ? space_->parameters.master.gap_without_decision : 0,
                        .decisive = true},
                       space_->parameters.relaxed_copies.budget);
    last_effort_ = space_->solver.effort() - start;
    pays_ = proposal.found() && proposal.boxed < 0 && is_tight_at(proposal.point);
    if (!pays_) return;
    const Round::Outcome outcome = round_.examine(proposal, space_->parameters.master.search.after(last_effort_));
    if (outcome.survives) survivor_ = outcome.cost;
    // If this master is slow too, the integers of the recourse were not the trouble.
    pays_ = (outcome.survives || outcome.has_cut) && !proposal.stopped;
  }

 private:
  [[nodiscard]] bool is_tight_at(const Point& point) const {
    const double relaxed = Recourse(relaxed_, space_->solver).cost_at(point);
    if (relaxed == infinity) return false;
    const double slight = share::refutation * space_->board.allowed_gap(relaxed);
    return Recourse(space_->form, space_->solver).respond_by_rounding(point, slight).has_value();
  }

  Workspace* space_;
  Form relaxed_;
  Master master_;
  Round round_;
  double last_effort_ = 0;
  bool pays_ = true;
  /// The cost of its last decision, if that has survived. It goes on once a proof shows that to be too low.
  std::optional<double> survivor_;
};

}  // namespace

std::unique_ptr<Worker> make_relaxed_copies(Workspace& space) {
  const Form& form = space.form;
  if (!has_integer_recourse(form) || space.solver.is_small(form.size()) || set_depends_on_decision(form))
    return nullptr;
  const auto is_switch = [&](int column) { return range(form.box[column]).width() <= 1; };
  if (!std::ranges::all_of(form.integers(form.y), is_switch)) return nullptr;
  Form relaxed = form;
  relax_integers(relaxed, form.y);
  return has_integer_recourse(relaxed) ? nullptr : std::make_unique<RelaxedCopies>(space, std::move(relaxed));
}

}  // namespace seawall
