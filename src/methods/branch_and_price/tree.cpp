#include "methods/branch_and_price/tree.hpp"

#include <ranges>
#include <utility>

#include "engine/threads.hpp"
#include "form/classify.hpp"
#include "form/counterpart.hpp"
#include "mip/team.hpp"
#include "mip/turn.hpp"
#include "search/recourse.hpp"
#include "seawall/error.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

double accuracy_in(const Board& board, double cost) {
  return tuning::branch_and_price::accuracy * board.allowed_gap(std::isfinite(cost) ? cost : 0);
}

// The gap may close before the incumbent's leaf is solved, and its scenario is then not yet the worst.
bool shows_mild_scenario(const Form& form, const Board& board, Solver& solver) {
  const double mild = board.cutoff() - accuracy_in(board, board.upper());
  return !Recourse(form, solver).any_response_below(board.incumbent(), mild).empty();
}

}  // namespace

std::optional<Status> solve_by_branch_and_price(const Form& form, Context& context) try {
  context.board.use_units(form);
  OpenNodes nodes;
  const Status status = on_threads(context, Team::all, [&](Context& own, int) {
    BranchAndPrice tree(form, nodes, own);
    return own.thread == 0 ? tree.lead() : tree.help();
  });
  if (context.board.closed() && shows_mild_scenario(form, context.board, context.solver))
    BranchAndPrice(form, nodes, context).show_worst_scenario();
  return status;
} catch (const NoCheapestColumn&) {
  return std::nullopt;
}

BranchAndPrice::BranchAndPrice(const Form& form, OpenNodes& nodes, Context& context)
    : form_(&form),
      nodes_(&nodes),
      context_(&context),
      board_(&context.board),
      solver_(&context.solver),
      integers_(form.integers(form.x)),
      set_(form),
      pricing_(form, context.solver),
      master_(form, context.solver) {}

Status BranchAndPrice::lead() {
  if (board_->closed()) return Status::optimal;
  member_ = Separation(set_, Point(form_->box.size()), *solver_).member();
  if (member_.empty()) return Status::infeasible;
  recall();
  try {
    return grow_tree();
  } catch (const Stopped&) {
    context_->with_overtime([&] { keep_state(); });
    throw;
  }
}

// A scenario gives bounds, and a column guarantees. So each is checked, in case this form is not that of the
// checkpoint.
void BranchAndPrice::recall() {
  MasterState known = board_->master_state();
  for (const Point& column : known.columns | std::views::reverse) {
    const auto holds = [&](const Row& row) { return meets(column, row); };
    if (is_in_box(*form_, form_->x, column) && is_in_box(*form_, form_->y, column) &&
        std::ranges::all_of(form_->first_stage, holds) && std::ranges::all_of(form_->recourse, holds))
      pricing_.add(column);
  }
  if (known.nodes.empty() && !context_->out_of_iterations()) {
    for (const bool relaxes_recourse : {false, true}) try_counterpart(relaxes_recourse);
  }
  if (known.nodes.empty()) known.nodes.push_back({.bound = board_->lower()});
  for (Node& node : known.nodes) {
    const Point& scenario = node.scenario;
    if (!scenario.empty() && !(is_in_box(*form_, form_->u, scenario) && is_in_set(*form_, scenario)))
      node.scenario.clear();
    nodes_->hold(context_->thread, {}, std::move(node));
  }
}

void BranchAndPrice::keep_state() {
  MasterState state{.nodes = nodes_->all(), .columns = pricing_.known()};
  for (Node& node : state.nodes)
    node.scenario.resize(state.nodes.size() <= tuning::branch_and_price::small_tree ? node.scenario.size() : 0);
  board_->keep(state);
}

Status BranchAndPrice::help() {
  member_ = Separation(set_, Point(form_->box.size()), *solver_).member();
  while (!member_.empty() && !board_->closed()) dive();
  return Status::optimal;
}

void BranchAndPrice::show_worst_scenario() {
  const double gap = accuracy(board_->upper());
  Node leaf = leaf_at(board_->incumbent(), board_->incumbent());
  generate_columns(leaf, true);
  Point point = board_->incumbent();
  for (const int column : form_->u) point[column] = leaf.scenario[column];
  Scenario worst = Recourse(*form_, *solver_).best_response(point, gap);
  if (worst.cost > board_->upper() + tolerance::rounding * std::max(1.0, std::abs(worst.cost))) return;
  resolve(*form_, worst.point);
  for (const Stage stage : {Stage::uncertain, Stage::recourse}) board_->show(worst.point, stage);
}

// Two counterparts give good first decisions: with one response for all scenarios, and with the recourse relaxed, so
// that max and min may be swapped. The second is a bound too.
void BranchAndPrice::try_counterpart(bool relaxes_recourse) {
  if (integers_.empty() || board_->closed()) return;
  const Turn turn(*solver_, "counterpart_starts");
  if (!turn) return;
  context_->enter(Phase::master);
  auto [program, binding] = Subproblem(*form_, {&form_->x, &form_->y}, {&form_->first_stage, &form_->recourse});
  for (const int column : relaxes_recourse ? form_->y : std::vector<int>()) {
    for (const Term& term : binding[column].terms) program.columns[term.column].integer = false;
  }
  program.maximize(Counterpart(set_, -1 * form_->cost).add_least(program, binding));
  const Solution best = solver_->solve_within(
      tuning::branch_and_price::counterpart, program,
      {.relative_gap = context_->options.gap / 4, .decisive = relaxes_recourse, .heuristics = true});
  if (relaxes_recourse && best.bound < infinity) board_->raise_bound(best.bound);
  if (best.duals.empty()) return;
  Point point = values_of(binding, best.values);
  for (const int column : integers_) point[column] = std::round(point[column]);
  if (!relaxes_recourse) pricing_.add(point);
  evaluate(point, member_);
}

Status BranchAndPrice::grow_tree() {
  const auto is_open = [&] { return nodes_->has_work(board_->cutoff()) && !board_->closed(); };
  while (is_open()) {
    if (context_->out_of_iterations()) return Status::iteration_limit;
    // An iteration is a line of progress and a checkpoint, so it takes ever more nodes.
    for (const int last = processed_ + processed_ / 4; processed_ <= last && is_open();) dive();
    keep_state();
    context_->end_iteration();
  }
  raise_bound();
  if (processed_ == 0 && board_->result.iterations.empty()) context_->end_iteration();
  // Unless the gap is closed, which the board checks.
  return nodes_->bound() < infinity ? Status::stalled : Status::infeasible;
}

void BranchAndPrice::dive() {
  solver_->stop_if_due();
  std::optional<Node> next = nodes_->take(context_->thread, board_->cutoff());
  for (raise_bound(); next && !board_->closed(); raise_bound()) {
    next = process(std::move(*next));
    ++processed_;
    if (context_->thread == 0) board_->result.statistics.set("nodes", processed_);
  }
  nodes_->release(context_->thread);
}

// Only the first thread knows that the nodes have been planted, and so cover the decisions.
void BranchAndPrice::raise_bound() {
  if (context_->thread > 0) return;
  nodes_->set_incumbent(board_->upper());
  if (const double least = nodes_->bound(); least < infinity) board_->raise_bound(least);
}

Box BranchAndPrice::box_of(const Node& node) const {
  Box box = form_->box;
  for (const auto& [column, values] : node.branches) {
    box[column].lower = std::max(box[column].lower, values.lower);
    box[column].upper = std::min(box[column].upper, values.upper);
  }
  return box;
}

double BranchAndPrice::accuracy(double cost) const { return accuracy_in(*board_, cost); }

// Returns a child to dive into, while that is nearly as promising as the best node. Good decisions lie deep.
std::optional<Node> BranchAndPrice::process(Node node) {
  context_->enter(Phase::master);
  const Mix mix = generate_columns(node, false);
  if (node.bound < board_->cutoff()) {
    Point rounded = mix.point;
    for (const int column : integers_) rounded[column] = std::round(rounded[column]);
    const auto heaviest = std::ranges::max_element(mix.weights) - mix.weights.begin();
    if (!evaluate(rounded, node.scenario)) evaluate(mix.support[heaviest]->point, node.scenario);
  }
  const std::optional<Branch> down = node.bound < board_->cutoff() ? branch_for(mix) : std::nullopt;
  if (!down) {
    nodes_->hold(context_->thread, node);
    if (node.bound < board_->cutoff()) nodes_->stall(context_->thread);
    nodes_->release(context_->thread);
    return std::nullopt;
  }
  const auto [column, values] = *down;
  const double least = std::min(node.bound, nodes_->least_waiting());
  Node near = node;
  near.branches.push_back(*down);
  node.branches.push_back({.column = column, .values = {.lower = values.upper + 1, .upper = form_->box[column].upper}});
  if (mix.point[column] > values.upper + 0.5) std::swap(near, node);
  nodes_->hold(context_->thread, near, std::move(node));
  if (near.bound - least <= tuning::branch_and_price::dive * (board_->cutoff() - least)) return near;
  nodes_->release(context_->thread);
  return std::nullopt;
}

// The lower part of a split, of the x on which the columns differ most. Empty if they agree.
std::optional<Branch> BranchAndPrice::branch_for(const Mix& mix) const {
  std::optional<Branch> best;
  double widest = 0;
  for (const int column : integers_) {
    Interval taken{.lower = infinity, .upper = -infinity};
    double spread = 0;
    for (std::size_t k = 0; k < mix.support.size(); ++k) {
      const double value = mix.support[k]->point[column];
      taken = {.lower = std::min(taken.lower, value), .upper = std::max(taken.upper, value)};
      spread += mix.weights[k] * std::abs(value - mix.point[column]);
    }
    spread *= 1e-3 + std::abs(form_->cost.linear.coefficient(column));
    if (taken.width() < 1 || spread <= widest) continue;
    widest = spread;
    const double split = std::clamp(std::floor(mix.point[column]), taken.lower, taken.upper - 1);
    best = {.column = column, .values = {.lower = form_->box[column].lower, .upper = split}};
  }
  return best;
}

Node BranchAndPrice::leaf_at(const Point& decision, const Point& scenario) const {
  Node leaf{.scenario = scenario};
  for (const int column : integers_)
    leaf.branches.push_back({.column = column, .values = {.lower = decision[column], .upper = decision[column]}});
  return leaf;
}

// False if these integers leave no response.
bool BranchAndPrice::evaluate(const Point& decision, const Point& scenario) {
  Point integers;
  for (const int column : integers_) integers.push_back(decision[column]);
  if (!nodes_->begin_to_evaluate(integers)) return false;
  context_->enter(Phase::proof);
  Node leaf = leaf_at(decision, scenario);
  return !generate_columns(
              leaf, true,
              tuning::branch_and_price::leaf + (1 + tuning::branch_and_price::leaf_share) * solver_->effort())
              .support.empty();
}

bool BranchAndPrice::is_worth_going_on(const Node& node, const Mix& mix, bool is_leaf) const {
  const double open = mix.cost - node.bound;
  if (is_leaf) return node.bound < board_->upper() - accuracy(mix.cost) && open > 2 * accuracy(mix.cost);
  if (node.bound >= board_->cutoff() || board_->closed() || open <= 2 * accuracy(mix.cost)) return false;
  const double to_prune =
      std::min(board_->cutoff() - node.bound, tuning::branch_and_price::rough_gap * std::abs(mix.cost));
  return open > tuning::branch_and_price::fair_bound * to_prune || !branch_for(mix);
}

// The oracle is asked between the best scenario so far and the master's, which would otherwise leap from corner to
// corner.
Mix BranchAndPrice::generate_columns(Node& node, bool is_leaf, double last_effort) {
  Columns columns = pricing_.restrict_to(box_of(node));
  master_.clear();
  Point& centre = node.scenario = node.scenario.empty() ? member_ : node.scenario;
  Mix mix;
  double at_centre = -infinity;
  bool is_stuck = false;
  for (double step = 0;;) {
    if (!columns.empty()) {
      mix = master_.solve(columns, mix.point.empty() ? centre : mix.point);
      if (!branch_for(mix)) offer(mix, at_centre >= mix.cost - 2 * accuracy(mix.cost) ? centre : mix.point, columns);
      if (!is_worth_going_on(node, mix, is_leaf) || solver_->effort() > last_effort) break;
    }
    Point scenario = centre;
    for (const int column : step > 0 ? form_->u : std::vector<int>())
      scenario[column] += step * (mix.point[column] - centre[column]);
    const double known = cheapest_at(scenario, columns).first;
    const double open = mix.cost - std::max(at_centre, node.bound);
    const double gap = std::isfinite(open) ? std::max(accuracy(known), tuning::branch_and_price::pricing_gap * open)
                                           : 10 * accuracy(node.bound);
    const double cutoff = std::min(known - gap, is_leaf ? board_->upper() : board_->cutoff());
    const double bound =
        pricing_.price(scenario,
                       {.absolute_gap = gap,
                        .relative_gap = std::isfinite(node.bound) ? 0 : tuning::branch_and_price::rough_gap,
                        .cutoff = cutoff,
                        .decisive = true},
                       columns);
    if (bound > at_centre) std::tie(at_centre, centre) = std::pair(bound, scenario);
    node.bound = std::max(node.bound, bound);
    if (!is_leaf) {
      nodes_->hold(context_->thread, node);
      raise_bound();
    }
    if (columns.empty()) break;
    const bool gains = step == 0 || cheapest_at(mix.point, columns).first < mix.cost - gap;
    if (step == 1 && !gains && std::exchange(is_stuck, true)) break;
    step =
        gains ? tuning::branch_and_price::smoothing : std::min(1.0, step + tuning::branch_and_price::smoothing_growth);
  }
  for (const auto& column : mix.support) pricing_.remember(column);
  return mix;
}

// The columns share their integer x. No scenario costs more than it does against their mix.
void BranchAndPrice::offer(const Mix& mix, const Point& scenario, const Columns& columns) {
  if (mix.cost > board_->upper() + accuracy(mix.cost)) return;
  const std::optional<Tightest> worst = Separation(set_, mix.point, *solver_).tightest(-1 * form_->cost);
  if (!worst) throw SolverError("the MIP solver contradicts itself on whether the set is empty");
  Point point = mix.point;
  for (const int column : integers_) point[column] = mix.support.front()->point[column];
  for (const int column : form_->u) point[column] = scenario[column];
  Point shown;
  double least = infinity;
  for (const auto& known : columns) {
    if (!agree(known->point, point, integers_)) continue;
    for (const int column : form_->y) point[column] = known->point[column];
    if (const double cost = form_->cost.at(point); cost < least) std::tie(least, shown) = std::pair(cost, point);
  }
  resolve(*form_, shown);
  // The same guarantee may come again, with a scenario that is nearer to the worst.
  const bool is_again =
      std::abs(worst->least + board_->upper()) <= tolerance::rounding * std::max(1.0, std::abs(mix.cost));
  board_->offer_decision(shown, is_again ? board_->upper() : -worst->least, "mixed_responses");
}

}  // namespace seawall
