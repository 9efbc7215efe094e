// The limits and step sizes within single techniques, with their reasons. None can change an answer. Those that steer
// the solve as a whole are in parameters.hpp.
#pragma once

#include <array>
#include <cstddef>

namespace seawall::tuning {

namespace pool {
/// The scenarios of all workers that are kept, those that a search may start from, and those that a checkpoint holds.
inline constexpr std::size_t most = 1000;
inline constexpr std::size_t starts = 30;
inline constexpr std::size_t saved = 100;
}  // namespace pool

namespace search {
/// A climb often comes back to a scenario that was solved just before.
inline constexpr std::size_t remembered = 200;
/// Of one climb, which rounding could keep going.
inline constexpr int most_steps = 20;
/// Restarts and Benders cuts draw on these.
inline constexpr std::size_t most_optima = 100;
/// So many scenarios of the pool are tried at once, and the others later.
inline constexpr std::size_t newest = 4;
/// Secants that take less effort are tried whatever the budget.
inline constexpr double always_affordable = 0.05;
/// Secants end at this many times their foreseen effort.
inline constexpr double overrun = 6;
inline constexpr std::size_t newest_for_block = 3;
/// For one decision, but no more than one for each u; and then beside a long proof.
inline constexpr int most_restarts = 100;
inline constexpr int most_long_restarts = 2000;
/// Each takes an LP to take back.
inline constexpr std::size_t most_extra_deviations = 40;
/// From the solution of a scenario nearby.
inline constexpr int usual_pivots = 5;
/// With more, a solve in product form is no quicker than a warm one.
inline constexpr int most_changes = 2;
/// Times the largest cost. It only has to give an infeasible scenario slopes.
inline constexpr double price_of_miss = 4;
/// A response that takes more effort is solved again with the heuristics of the MIP solver.
inline constexpr double easy_response = 0.1;
/// The relaxation is no longer rounded once that has failed so much more often than it has served.
inline constexpr int most_misses = 3;
/// Of its usual budget, for the search within a heuristic, which has many decisions to try.
inline constexpr double brief = 0.25;
/// Of two scenarios with no response, the price decides unless one misses its rows by this many times more.
inline constexpr double far_larger_miss = 10;
}  // namespace search

namespace proof {
/// Of the accuracy. The rest absorbs rounding.
inline constexpr double aim = 0.9;
/// About what each row and column adds to the level problem.
inline constexpr std::size_t level_problem_growth = 6;
/// The effort that may go into making a tight guarantee exact.
inline constexpr double sharpening = 0.2;
/// A listing that has begun may exceed its budget by this factor, since a part of it proves nothing.
inline constexpr double overrun = 4;
/// A MIP that was stopped begins afresh, with this many times the budget.
inline constexpr double retry = 4;
/// A turn asks for this much more than it foresees, since short ones may come first and an LP may have grown.
inline constexpr double spare = 1.25;
}  // namespace proof

namespace listing {
/// A longer list would take hours.
inline constexpr double most_vertices = 3e6;
/// Counting costs far less than solving, so it goes this many times beyond the budget.
inline constexpr double look_ahead = 16;
inline constexpr double fewest_counted = 20;
/// A list that takes more effort is left to branching, unless that tree is this many times as large.
inline constexpr double long_list = 0.1;
inline constexpr double larger_tree = 4;
/// For a vertex, on average, if the recourse has integers.
inline constexpr double responses_tried = 3;
/// Each that is kept costs an LP at every hard vertex.
inline constexpr std::size_t most_responses = 10;
/// What the threads do between two meetings.
inline constexpr double effort_of_batch = 0.01;
}  // namespace listing

namespace branching {
/// Each node solves an LP for each.
inline constexpr double most_deviations = 1000;
/// Beyond this, only the bound of the root is to be had.
inline constexpr double most_scenarios = 1e9;
/// What the threads do between two meetings.
inline constexpr double slice = 0.01;
/// The convexity bound is given up at a depth once it has failed so much more often than it has held.
inline constexpr int patience = 100;
}  // namespace branching

namespace blocks {
/// Of the u in a shared budget, that one block may hold.
inline constexpr double largest_share = 0.5;
/// The amounts of that budget that the first few blocks can use, and the ways to go on from them. Weights that all
/// differ make far more.
inline constexpr std::size_t most_totals = 200;
inline constexpr std::size_t most_arcs = 50'000;
/// With more blocks than both of these allow, an LP of them all is slow unless it knows of its linking columns.
inline constexpr std::size_t many = 64;
inline constexpr std::size_t many_for_each_x = 8;
}  // namespace blocks

namespace dual_mip {
/// Each face of an unbounded dual takes its own LPs and its own MIP.
inline constexpr std::size_t most_faces = 200;
inline constexpr std::size_t deepest = 4;
}  // namespace dual_mip

namespace level {
/// Only the latest, or the list would grow from decision to decision.
inline constexpr std::ptrdiff_t most_inherited = 5;
/// For each coefficient. HiGHS cuts for long at the root before it looks at a budget.
inline constexpr double least_effort = 5e-4;
inline constexpr double least_effort_with_integer_recourse = 5e-5;
}  // namespace level

namespace cover {
/// A polytope has too many vertices beyond this.
inline constexpr std::size_t most_dimensions = 8;
/// Where a piece is steep, rounding can keep a split from cutting anything off.
inline constexpr int most_splits = 1000;
}  // namespace cover

namespace outer_approximation {
/// Each dimension makes several times as many vertices, and each cut passes over them all. In more, it may take the
/// time of a `level` that would end.
inline constexpr std::size_t most_dimensions = 7;
inline constexpr std::size_t most_vertices = 300'000;
}  // namespace outer_approximation

namespace policy {
/// Past this many slopes the LP is slower than anything it could save.
inline constexpr std::size_t most_pairs = 100'000;
/// A round that leaves this share of the excess is slow, and one that leaves the next is idle.
inline constexpr double slow = 0.7;
inline constexpr double idle = 0.9;
/// One fewer once there is a guarantee.
inline constexpr int most_idle_rounds = 3;
/// With more, and a third of all, the dense policy costs little more and reaches further.
inline constexpr std::size_t few_pairs = 500;
/// Fewer in a round are not worth an LP.
inline constexpr std::size_t least_new_pairs = 100;
inline constexpr std::size_t least_new_responses = 40;
/// A reduced cost below this is the noise of the interior point method.
inline constexpr double least_gain = 1e-5;
/// Pricing looks at this many times the pairs that it wants. Its tolls keep the paths short, and the second is for
/// when the first finds few.
inline constexpr std::size_t offers = 5;
inline constexpr std::array tolls{1e-2, 5e-4};
/// Of what a pair offers. A path that costs more gains nothing.
inline constexpr double costliest_path = 0.99;
}  // namespace policy

namespace binary_policy {
/// A row that is missed becomes this much more expensive, up to so many times. Two threads, or two tries, differ in
/// that.
inline constexpr double rise = 4;
inline constexpr double gentle_rise = 2;
inline constexpr int most_rises = 6;
/// Fewer in a round are not worth an LP.
inline constexpr std::size_t least_new_pairs = 800;
/// A round that leaves this share of the miss has gained little.
inline constexpr double idle = 0.85;
inline constexpr int most_idle_rounds = 3;
}  // namespace binary_policy

namespace master {
/// After so many branches of inactive cuts that an LP cannot prune, the rest are left to the MIP solver.
inline constexpr int most_failures = 3;
/// A branch whose LP bound is this far toward the cutoff is solved last.
inline constexpr double expensive = 0.2;
/// Times the multipliers at a cut's own decision. Where that is too little, the cut only turns off.
inline constexpr double penalty = 8;
/// The box around an unbounded master grows by this, until the MIP solver would lose its digits.
inline constexpr double box_growth = 16;
inline constexpr double widest_box = 1e6;
}  // namespace master

namespace affine_scenario {
/// A larger LP would take longer than the master.
inline constexpr std::size_t most_slopes = 5000;
/// A master looks for no more once its parametric cuts outnumber the others by so many.
inline constexpr std::ptrdiff_t patience = 2;
/// Beside the decision's 1.
inline constexpr double weight_of_centre = 0.1;
}  // namespace affine_scenario

namespace least_squares {
/// As multiples of the median weight. Wider apart, the factorisation would lose too many digits.
inline constexpr double least_weight = 1e-4;
inline constexpr double most_weight = 1e12;
/// Of the cost. It is shared out among the rows as their first prices.
inline constexpr double first_share = 0.1;
/// Of a row's range, before any gains are known.
inline constexpr double first_norm = 0.1;
/// A variable with a wider range, or with none, counts as having this.
inline constexpr double usual_range = 10;
/// The same after a first policy that has missed a row.
inline constexpr double endless_range = 100;
/// In multiples of the cost.
inline constexpr double price_of_miss = 100;
/// The most that a price changes by in one round.
inline constexpr double price_rise = 3;
inline constexpr double price_fall = 1.5;
/// Below this, a slope is counted in full, whatever the set's budgets allow.
inline constexpr double faint_slope = 1e-7;
/// A round is idle if it leaves this much of the distance to the least cost.
inline constexpr double idle = 0.97;
inline constexpr int most_idle_rounds = 5;
}  // namespace least_squares

namespace interior_point {
inline constexpr int most_steps = 200;
/// A step is idle if it leaves this share of the least error so far. So many of those end the solve.
inline constexpr double idle = 0.9;
inline constexpr int patience = 30;
inline constexpr int patience_with_point = 3;
/// A row that stays missed shows an infeasible LP, which the back end's presolve mostly refutes at once.
inline constexpr int patience_with_miss = 6;
/// Relative. A point that is farther from the optimum is left to the back end.
inline constexpr double widest_gap = 1e-5;
/// As a share of what the back end is foreseen to take in all. It often takes several times that.
inline constexpr double costliest_step = 0.2;
/// Costs are scaled down to this, or the duals would outweigh the proximal terms.
inline constexpr double largest_cost = 1000;
inline constexpr double proximal_weight = 1e-8;
inline constexpr double rise_of_weight = 16;
inline constexpr double fall_of_weight = 4;
/// Of each slack and each dual.
inline constexpr double least_start = 0.01;
/// Of the way to the boundary. Longer steps jam on these degenerate LPs.
inline constexpr double share_of_step = 0.95;
/// A corrector aims at the step's length times the stretch, plus the reach. Products may differ from their target by
/// the spread, as a factor.
inline constexpr int most_correctors = 2;
inline constexpr double stretch = 1.5;
inline constexpr double reach = 0.2;
inline constexpr double spread = 10;
}  // namespace interior_point

namespace components {
/// Smaller parts are joined.
inline constexpr std::size_t least_columns = 50;
/// Of the integers. A part with more is as hard as the whole, and has lost the cutoff.
inline constexpr double largest_share = 0.75;
}  // namespace components

namespace spatial {
/// An LP takes a fiftieth of a MIP's time, but with more integers the MIP solver's cuts and presolve make up for that.
inline constexpr std::size_t most_integers = 200;
/// Of the nodes. At these a MIP looks for a solution.
inline constexpr double share_of_completions = 0.01;
/// Against the other factors. A decision is in the products of every cut, and narrowing it narrows those factors too.
inline constexpr double weight_of_decision = 10;
inline constexpr int rounds_of_tightening = 5;
/// Of a variable's range.
inline constexpr double least_narrowing = 0.02;
}  // namespace spatial

namespace benders {
/// The cuts are dense, so copies of the recourse do better with more x.
inline constexpr std::size_t most_decisions = 1000;
/// For one decision.
inline constexpr int most_cuts = 15;
/// Rounding may keep cuts from moving the decision.
inline constexpr int most_repeats = 3;
/// A cut that has been slack in so many solves leaves the LP. So many of those are kept, to come back if they are
/// missed.
inline constexpr int oldest_cut = 20;
inline constexpr std::size_t most_set_aside = 2000;
/// Of the open gap. Less is not worth a cut at a node, or so many more rounds at the root.
inline constexpr double slight_gain = 0.02;
inline constexpr int rounds_of_tail = 20;
/// Below the root, branching gains more than many rounds would, or more scenarios in each.
inline constexpr int rounds_at_node = 2;
inline constexpr std::size_t tried_at_node = 5;
/// Of the LPs. A dive gives decisions, and the node with the least bound raises that.
inline constexpr double share_of_dives = 0.4;
/// A dive rounds up unless that is farther, since more of a decision is seldom infeasible.
inline constexpr double longest_step_up = 0.7;
/// The tree has no cuts of its own, so the MIP solver does better with more, unless the set moves.
inline constexpr std::size_t most_binaries = 200;
/// A small subtree takes less time than its LPs would.
inline constexpr double small_subtree = 1000;
/// Looking through older ones costs more than making a few of them again.
inline constexpr std::size_t recent_cuts = 300;
/// That join a node's LP.
inline constexpr std::ptrdiff_t cuts_at_once = 12;
}  // namespace benders

namespace local_cuts {
/// At one node. A round must gain this share of what the node lacks, or branching does better.
inline constexpr int most_rounds = 12;
inline constexpr double least_gain = 0.3;
/// That a node passes on.
inline constexpr std::size_t most_cuts = 40;
/// Each takes an LP in every round.
inline constexpr std::size_t most_duals = 30;
}  // namespace local_cuts

namespace static_model {
/// A few cuts then make an easier MIP than the dual's many multipliers do.
inline constexpr double few_scenarios = 5000;
/// With fewer, the dual is small too.
inline constexpr std::ptrdiff_t many_rows = 8;
/// Of cuts on the relaxation, and of tangents to cones. Both tail off.
inline constexpr int most_rounds = 50;
inline constexpr int most_rounds_of_tangents = 200;
/// Finer tangents at the root of a MIP would only slow its nodes.
inline constexpr double fine_enough_to_branch = 3e-3;
/// With fewer integers, the MIP solver finds a decision as soon as a dive does.
inline constexpr int many_integers = 200;
/// For a MIP with cones. It triples with each round.
inline constexpr double first_conic_budget = 0.3;
/// Beyond these, what branching on a budget's multiplier leaves of the gap is the integers' own.
inline constexpr double narrowest_part = 1.0 / 2048;
inline constexpr std::size_t most_splits = 18;
/// Of the gap, what a MIP with cones may leave, and what narrowing the cones may cost with the integers free or held.
inline constexpr double conic_gap = 0.5;
inline constexpr double narrowing_if_free = 0.45;
inline constexpr double narrowing_if_held = 0.15;
/// For the counterpart over the set's relaxation, on top of the effort so far.
inline constexpr double relaxed_set = 0.2;
}  // namespace static_model

namespace curved {
/// Near a time limit, the shares of what is left for the two policies, the relaxation, and the proof of its decision.
inline constexpr double static_policy = 0.2;
inline constexpr double affine_policy = 0.6;
inline constexpr double relaxation = 0.4;
inline constexpr double decision = 0.7;
/// The gap is shared by the relaxation, the restriction and the fit between them.
inline constexpr double gap_of_step = 1.0 / 3;
/// While the fit is coarse, a step may leave this share of the open gap, up to a limit.
inline constexpr double coarse_share = 1.0 / 30;
inline constexpr double coarsest_gap = 1e-3;
/// A round that leaves more than this gap has been misled by the search.
inline constexpr double misled = 0.01;
/// After a round in vain the steps get finer by this, until rounding must be to blame.
inline constexpr double finer = 8;
inline constexpr double finest = 0.01;
}  // namespace curved

namespace cones {
/// A point whose norm is this share of the radius may be held back by the cone's polyhedron.
inline constexpr double near_surface = 0.99;
/// A balance that is off by this factor costs about one fold.
inline constexpr double tolerated_imbalance = 4;
/// One scenario says little of the others, so a balance changes by no more than this at once.
inline constexpr double longest_step = 64;
/// Scenarios may pull a balance to and fro, so only the first rounds change it.
inline constexpr std::size_t rounds_of_balancing = 8;
/// Along a parabola a cost can fall without end and yet have no ray. A finer polyhedron around it has one, but so
/// narrow that the MIP solver would miss it, and claim a bound.
inline constexpr int folds_while_unbounded = 10;
inline constexpr std::size_t rounds_while_unbounded = 3;
}  // namespace cones

namespace linking_columns {
/// How far those columns may first move, in scaled units.
inline constexpr double first_step = 1e-5;
}  // namespace linking_columns

namespace distribution {
/// How far the multipliers may first move from the solve's, as a share of their size, and how that grows.
inline constexpr double first_reach = 0.01;
inline constexpr double growth = 10;
/// Points that gain less than this share of the gap are not worth another round.
inline constexpr double least_gain = 0.05;
inline constexpr int most_rounds = 2000;
/// Of the gap, for the adversary's answer.
inline constexpr double gap_of_pricing = 0.25;
/// The search for it may take so many seconds, and this multiple of the solve's time.
inline constexpr double least_seconds = 5;
inline constexpr double share_of_solve = 2;
/// In gaps. A distribution that falls further short of the guarantee gets a note.
inline constexpr double clear_shortfall = 3;
/// Of a time limit, for trying an initial decision.
inline constexpr double share_of_initial = 0.25;
/// Where the support has no end, a point goes out to this multiple of the largest sample.
inline constexpr double farthest = 1e4;
}  // namespace distribution

namespace branch_and_price {
/// Of the allowed gap, for a column or a leaf.
inline constexpr double accuracy = 0.1;
/// The effort of each MIP that gives a first decision.
inline constexpr double counterpart = 0.5;
/// A larger one gains little from its scenarios, which would fill the checkpoint.
inline constexpr std::size_t small_tree = 20;
/// A dive goes on while its bound is within this share of the way from the best node's to the cutoff.
inline constexpr double dive = 0.3;
/// A node that must be split anyway may leave this share of what would prune it.
inline constexpr double fair_bound = 0.3;
/// Of what is open at the node.
inline constexpr double pricing_gap = 0.1;
/// The step from the best scenario toward the master's. It grows while pricing gains nothing.
inline constexpr double smoothing = 0.3;
inline constexpr double smoothing_growth = 0.35;
/// Each is checked against every node.
inline constexpr std::size_t most_columns = 600;
/// That join the master's LP.
inline constexpr std::size_t columns_at_once = 20;
/// For a leaf that only serves to find a better incumbent, on top of a share of the effort so far.
inline constexpr double leaf = 0.3;
inline constexpr double leaf_share = 0.25;
/// A relative gap that will do while a node has no bound, or no incumbent is near.
inline constexpr double rough_gap = 0.01;
}  // namespace branch_and_price

namespace shared_budget {
/// The gap falls about as fast as the steps grow in number, and the effort rises about as fast.
inline constexpr int first_steps = 8;
inline constexpr int finer = 8;
inline constexpr int most_steps = 4096;
/// For each solve after the first round.
inline constexpr double effort = 5;
/// Of what is left, for the larger set.
inline constexpr double share_of_time = 0.6;
/// Both solves and the steps must fit into the user's gap.
inline constexpr double share_of_gap = 0.25;
}  // namespace shared_budget

namespace certificate {
/// For the extensive form and for the worst case of its decision.
inline constexpr double share_of_gap = 0.1;
}  // namespace certificate

namespace explanation {
/// Of a time limit. The rest is for the explanation.
inline constexpr double share_of_proof = 0.75;
inline constexpr std::size_t scenarios = 5;
/// How many deviations of a scenario are each held at their nominal value, to find others.
inline constexpr std::size_t branches = 4;
/// Scenarios come up again, so this many may be split in that way.
inline constexpr std::size_t most_splits = 12;
/// For the worst case of each such part. It is enough to prove that of a small model.
inline constexpr double effort = 0.25;
inline constexpr double growth = 4;
}  // namespace explanation

namespace comparison {
/// Of a time limit. The rest is for the table of scenarios.
inline constexpr double share_of_plans = 0.8;
}  // namespace comparison

namespace multistage {
/// Of the gap. A method that doubles its effort for less is given up.
inline constexpr double least_gain = 0.02;
/// What a turn counts as at least, so that a tiny model too comes to an end.
inline constexpr double least_turn = 0.01;
/// In periods, of the rules that come before a large one.
inline constexpr int first_memory = 2;
inline constexpr int growth_of_memory = 3;
/// Each turn in a row that gains nothing is charged twice as much as the last, up to this.
inline constexpr double most_charge = 8;
/// As a share of the gap.
inline constexpr double weight_of_centre = 0.1;
/// The mean of so many pairs of opposite vertices stands for the set's centre.
inline constexpr int pairs_for_centre = 8;
/// The tree starts with at most so many of the rule's binding paths, and each round adds at least so many.
inline constexpr std::size_t most_binding_paths = 24;
inline constexpr std::size_t least_new_paths = 8;
/// Of the climb to a costly future.
inline constexpr int most_steps = 3;
/// With Method::affine, the tree gets only these.
inline constexpr int rounds_after_rule = 4;
/// In rows, columns and coefficients.
inline constexpr std::size_t largest_tree = 2'000'000;
/// A policy has a row for each.
inline constexpr std::size_t most_scenarios = 5000;
/// Nothing rests on the responses to the milder scenarios being the best.
inline constexpr double gap_of_total = 0.01;
/// To explain why a model is infeasible: the paths to begin with, and the effort of the whole search.
inline constexpr std::size_t paths_for_defeat = 64;
inline constexpr double effort_of_defeat = 5;
/// The price of leaving a hull, as a multiple of the steepest cut. The hull grows only where the worst vertex leads,
/// so the price must be high enough to make any vertex the worst whose response leaves it.
inline constexpr double first_price = 128;
inline constexpr double price_growth = 16;
inline constexpr double most_price = 32768;
/// The effort of the passes grows by these factors from one guarantee to the next.
inline constexpr double growth_between_proofs = 2;
inline constexpr double growth_if_closing = 1.2;
/// The audit runs the policy on so many random vertices, and on as many of the tree's paths.
inline constexpr std::size_t audited_paths = 6;
/// Of a time limit, where a decision comes without its policy and is to be tried on scenarios.
inline constexpr double share_of_policy = 0.8;
/// A continuous decision that moves the set is not split below this share of its range.
inline constexpr double narrowest_range = 1e-6;
}  // namespace multistage

}  // namespace seawall::tuning
