#include "tasks/moving_set.hpp"

#include <fmt/format.h>

#include <list>

#include "form/balls.hpp"
#include "form/classify.hpp"
#include "form/prepare.hpp"
#include "form/propagate.hpp"
#include "model/model_parts.hpp"
#include "model/results.hpp"
#include "multistage/patience.hpp"
#include "tasks/multistage.hpp"

namespace seawall {
namespace {

// The least that a body can be for any x of the box. Empty if x multiplies a u that may have either sign.
std::optional<Linear> least_over(const Bilinear& body, const ModelData& model, const Box& box) {
  Linear least = body.linear.constant;
  for (const Term& term : body.linear.terms) {
    const bool is_u = model.stage(term.column) == Stage::uncertain;
    least.add(is_u ? Linear::of(term.column) : lowest_end(term, box), term.coefficient);
  }
  for (auto [x, u, coefficient] : body.products) {
    if (model.stage(x) == Stage::uncertain) std::swap(x, u);
    if (box[u].lower < 0 && box[u].upper > 0 && box[x].lower < box[x].upper) return std::nullopt;
    const double sign = box[u].lower < 0 ? -1 : 1;
    least.add(Linear::of(u), coefficient * lowest_end({.column = x, .coefficient = sign * coefficient}, box));
  }
  return least;
}

// The model with a fixed set that lies within U(x) for every x within its bounds. Empty if none is known.
std::optional<ModelData> with_common_scenarios(const ModelData& model, Solver& solver) {
  if (has_balls(model)) return std::nullopt;
  const Form form = standard_form(model);
  ModelData common = model;
  std::erase_if(common.rows, std::not_fn(is_planners));
  for (const Row& row : form.set) {
    const bool moves = form.holds(row.body, Stage::first_stage);
    for (const Row& side : moves ? inequalities({row}) : std::vector{row}) {
      const std::optional<Linear> least = least_over(side.body, model, form.box);
      if (!least) return std::nullopt;
      common.add_row({.name = model.rows[row.source].name,
                      .body = *least,
                      .lower = 0,
                      .upper = side.equation ? 0 : infinity,
                      .owner = Owner::adversary});
    }
  }
  const Form fixed_set = standard_form(common);
  const bool has_member = solver.solve(Subproblem(fixed_set, {&fixed_set.u}, {&fixed_set.set}).program).solved();
  return has_member ? std::optional(std::move(common)) : std::nullopt;
}

class SetBranching {
 public:
  SetBranching(Context& context, const Engine& engine) : context_(&context), engine_(&engine) {
    Form form = standard_form(*model_);
    board_->use_units(form);
    remove_fixed(form);
    columns_ = decisions_in_set(form);
    const Box box = implied_box(form);
    for (const int column : columns_) {
      root_.push_back(box[column]);
      has_continuous_ = has_continuous_ || !box[column].integer;
      if (range(box[column]).finite()) continue;
      refuse_unbounded(*model_, column,
                       fmt::format("the set depends on {}, and no policy can be proven best unless that is bounded",
                                   model_->name(column)));
    }
  }

  Status run() {
    open_.push_back({.box = root_, .budget = parameters().budget_of_node});
    Patience patience(parameters().patience_of_branching);
    while (!board_->closed() && !is_unbounded_) {
      open_.sort([](const Branch& first, const Branch& second) { return first.bound < second.bound; });
      if (open_.empty() && settled_ == infinity && !board_->has_decision()) {
        board_->note("no decision is admissible: each leaves the set empty, or has no policy that sees only the past");
        return Status::infeasible;
      }
      // Integers run out, but a range can be split for ever.
      if (open_.empty() || open_.front().bound >= board_->cutoff() || (has_continuous_ && patience.is_lost()))
        return Status::approximate;
      if (context_->out_of_iterations()) return Status::iteration_limit;
      const double start = context_->solver.effort();
      context_->enter(Phase::master);
      examine_first();
      double least = settled_;
      for (const Branch& branch : open_) least = std::min(least, branch.bound);
      if (least < infinity || board_->has_decision()) board_->raise_bound(std::min(least, board_->upper()));
      patience.note(context_->solver.effort() - start, {.lower = board_->lower(), .upper = board_->upper()});
      context_->end_iteration();
      context_->solver.stop_if_due();
    }
    if (is_unbounded_) board_->note("some policy improves the objective without end, in every scenario");
    return is_unbounded_ ? Status::unbounded : Status::optimal;
  }

 private:
  struct Branch {
    /// Of the decisions that move the set.
    Box box;
    double budget;
    double bound = -infinity;
    /// Where the solve of a single decision stands.
    std::string state{};
  };

  [[nodiscard]] const Parameters::Multistage& parameters() const { return engine_->parameters.multistage; }

  void examine_first() {
    Branch& branch = open_.front();
    const bool is_single = std::ranges::all_of(branch.box, [](const Domain& one) { return one.lower == one.upper; });
    const Result found = is_single ? solve_single(branch) : solve_relaxation(branch);
    if (found.status == Status::infeasible) branch.bound = infinity;
    if (found.bound) branch.bound = std::max(branch.bound, board_->cost_of(*found.bound));
    const bool matters = branch.bound < board_->cutoff();
    if (was_cut_short(found) && (is_single || !found.bound)) branch.budget *= tuning::proof::retry;
    if (matters && is_single && was_cut_short(found)) return;
    if (matters && !is_single) try_decision(branch.box, found);
    if (!matters || is_single || !split(branch)) settled_ = std::min(settled_, branch.bound);
    open_.pop_front();
  }

  bool split(const Branch& branch) {
    const auto share = [&](std::size_t k) {
      const double width = range(branch.box[k]).width();
      return width == 0 ? 0 : (branch.box[k].integer ? 1 : 0) + width / range(root_[k]).width();
    };
    std::size_t widest = 0;
    for (std::size_t k = 0; k < root_.size(); ++k) widest = share(k) > share(widest) ? k : widest;
    if (share(widest) < tuning::multistage::narrowest_range) return false;
    const auto [lower, upper, integer] = branch.box[widest];
    const double middle = integer ? std::floor((lower + upper) / 2) : (lower + upper) / 2;
    open_.emplace_back(branch).box[widest].upper = middle;
    open_.emplace_back(branch).box[widest].lower = integer ? middle + 1 : middle;
    return true;
  }

  // That of the relaxation, or else the middle of the box.
  void try_decision(Box box, const Result& relaxed) {
    const Values& decision =
        relaxed.first_stage.empty() && relaxed.candidate ? relaxed.candidate->first_stage : relaxed.first_stage;
    Point point;
    for (std::size_t k = 0; Domain& domain : box) {
      const std::string& name = model_->name(columns_[k++]);
      const double value = decision.contains(name) ? decision.at(name) : (domain.lower + domain.upper) / 2;
      domain.lower = domain.upper = std::clamp(domain.integer ? std::round(value) : value, domain.lower, domain.upper);
      point.push_back(domain.lower);
    }
    Branch single{.box = std::move(box), .budget = budget_of_try_};
    if (!tried_.insert(point).second) return;
    const Result found = solve_single(single);
    if (was_cut_short(found) && !found.policy) budget_of_try_ *= tuning::proof::retry;
  }

  Result solve_single(Branch& branch) {
    const Relay relay{.state = &branch.state, .saved = [](const MasterState&) {}};
    Result found = nested(solve_for_policy, within(branch.box), branch.budget, relay);
    is_unbounded_ = is_unbounded_ || found.status == Status::unbounded;
    for (const std::string& assumption : found.assumptions) board_->assume(assumption);
    if (!found.policy) return found;
    const Point worst = point_from(*model_, {&found.first_stage, &found.worst_case, &found.recourse});
    board_->offer_policy(*found.policy, worst, board_->cost_of(found.policy->guarantee), "branching_on_set");
    return found;
  }

  Result solve_relaxation(const Branch& branch) {
    ModelData part = within(branch.box);
    if (const std::optional<ModelData> common = with_common_scenarios(part, context_->solver))
      return nested(solve_for_policy, *common, branch.budget, {});
    part.periods.clear();
    const auto in_two_stages = [](const ModelData& model, Options options, const Engine& engine) {
      options.method = Method::exact;
      return solve(model, options, engine);
    };
    Result found = nested(in_two_stages, part, branch.budget, {});
    for (const std::string& assumption : found.assumptions) board_->assume(assumption);
    return found;
  }

  template <class Task>
  Result nested(const Task& task, const ModelData& model, double budget, Relay relay) {
    Options options = context_->child();
    options.method = context_->options.method;
    options.gap /= 2;
    relay.enough = {.effort = budget, .bound = board_->cutoff()};
    context_->solver.charge(tuning::multistage::least_turn);
    return task(model, options,
                {.parameters = engine_->parameters,
                 .statistics = engine_->statistics,
                 .explains = false,
                 .relay = std::move(relay),
                 .payer = &context_->solver});
  }

  [[nodiscard]] ModelData within(const Box& box) const {
    ModelData part = *model_;
    for (std::size_t k = 0; k < box.size(); ++k) part.set_domain(columns_[k], box[k]);
    return part;
  }

  Context* context_;
  const Engine* engine_;
  const ModelData* model_ = &context_->model;
  Board* board_ = &context_->board;
  std::vector<int> columns_;
  Box root_;
  bool has_continuous_ = false;
  std::list<Branch> open_;
  /// The least bound of the branches that are no longer open.
  double settled_ = infinity;
  std::set<Point> tried_;
  double budget_of_try_ = parameters().budget_of_node;
  bool is_unbounded_ = false;
};

}  // namespace

Status branch_on_set(Context& context, const Engine& engine) { return SetBranching(context, engine).run(); }

}  // namespace seawall
