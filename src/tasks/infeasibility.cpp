#include "tasks/infeasibility.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>
#include <utility>

#include "form/classify.hpp"
#include "form/propagate.hpp"
#include "form/scale.hpp"
#include "master/master.hpp"
#include "provers/adversary.hpp"
#include "seawall/error.hpp"
#include "tasks/solve.hpp"

namespace seawall {
namespace {

// Drops ever shorter runs of the items, as long as the rest still conflict. `on_drop` hears of each gain.
template <class Item, class Conflict, class OnDrop>
void thin_out(std::vector<Item>& items, const Conflict& conflict, const OnDrop& on_drop) {
  int tries_left = 300;
  for (std::ptrdiff_t run = std::ssize(items); run > 1;) {
    run = (run + 1) / 2;
    for (std::ptrdiff_t start = 0; start < std::ssize(items) && items.size() > 1 && tries_left-- > 0;) {
      std::vector<Item> rest = items;
      rest.erase(rest.begin() + start, rest.begin() + std::min(start + run, std::ssize(rest)));
      if (!rest.empty() && conflict(rest)) {
        items = std::move(rest);
        on_drop();
      } else {
        start += run;
      }
    }
  }
}

class Explainer {
 public:
  Explainer(const ModelData& model, Context& context)
      : model_(&model),
        context_(&context),
        board_(&context.board),
        solver_(&context.solver),
        written_(standard_form(model)) {
    // With the model's own bounds, so that a row which implies one is named too.
    remove_fixed(written_);
    scale(written_, *solver_);
  }

  void explain(const std::optional<Refutation>& refutation, bool only_ccg) {
    if (name_conflict(written_.first_stage, "the first stage is empty")) return;
    const bool depends = set_depends_on_decision(written_);
    std::vector<Row> rows = written_.first_stage;
    rows.insert(rows.end(), written_.set.begin(), written_.set.end());
    if (name_conflict(rows, depends ? "every decision leaves the set empty" : "the set is empty")) return;
    // What has been dualised leaves no scenarios behind, so C&CG must find some.
    if (!only_ccg && (name_robust_rows() || (!robust_rows(written_).empty() && adopt_reason(*model_, true)))) return;
    if (refutation && !refutation->master_state.cuts.empty() && name_scenarios(*refutation)) return;

    const Point any = point_within(rows);
    rows.insert(rows.end(), written_.recourse.begin(), written_.recourse.end());
    if (!name_conflict(rows, "no decision has a recourse in any scenario") || written_.u.empty()) return;
    const auto holds = [&](const Row& row) { return row.body.at(any) >= -tolerance::margin; };
    board_->use_units(written_);
    if (!any.empty() && std::ranges::all_of(inequalities(written_.set), holds)) show({any}, depends);
  }

 private:
  void say(const std::string& reason) { board_->result.notes.back() = "no decision is admissible: " + reason; }

  // Empty if there is none. A product that cannot be exact is relaxed.
  Point point_within(const std::vector<Row>& rows) {
    // A product is exact only between bounds, which these rows may imply.
    Form bounded = written_;
    for (const auto* columns : {&bounded.x, &bounded.u, &bounded.y}) propagate(bounded.box, rows, *columns);
    auto [program, binding] = Subproblem(bounded, {&bounded.x, &bounded.u, &bounded.y}, {});
    for (const Row& row : rows)
      program.require({.body = embed_or_relax(program, row.body, binding), .equation = row.equation});
    const Solution found = solver_->solve(program, {.decisive = true});
    return found.solved() ? values_of(binding, found.values) : Point{};
  }

  [[nodiscard]] std::string cannot_hold(const std::set<int>& sources) const {
    constexpr std::size_t most_named = 12;
    std::vector<std::string> names;
    for (const int source : sources) {
      if (names.size() < most_named) names.push_back(model_->rows[source].name);
    }
    if (sources.size() > most_named) names.push_back(fmt::format("and {} more", sources.size() - most_named));
    return sources.size() == 1 ? fmt::format("row {} cannot hold", names.front())
                               : fmt::format("rows {} cannot hold together", fmt::join(names, ", "));
  }

  // A model that cannot be solved shows nothing.
  Result solve_beside(ModelData model, const Engine& engine, double seconds = infinity) {
    solver_->stop_if_due();
    model.objective.body = {};
    Options options = context_->child();
    options.time_limit = std::min(options.time_limit.value_or(infinity), seconds);
    try {
      return solve(model, options, engine);
    } catch (const InputError&) {
      return {};
    }
  }

  bool adopt_reason(const ModelData& model, bool with_words) {
    Result again = solve_beside(model, {.only_ccg = true}, with_words ? infinity : 1);
    if (again.status != Status::infeasible) return false;
    board_->result.defeats = std::move(again.defeats);
    if (with_words) board_->result.notes.back() = again.notes.back();
    return true;
  }

  bool name_robust_rows() {
    if (robust_rows(written_).empty()) return false;
    std::vector<int> sources;
    for (int source = 0; const ModelRow& row : model_->rows) {
      if (row.owner == Owner::planner && !model_->holds(row, Stage::recourse)) sources.push_back(source);
      ++source;
    }
    const auto with_only = [&](const std::vector<int>& some) {
      ModelData part = *model_;
      std::erase_if(part.rows, [](const ModelRow& row) { return row.owner == Owner::planner; });
      for (const int source : some) part.rows.push_back(model_->rows[source]);
      return part;
    };
    const auto conflict = [&](const std::vector<int>& some) {
      return solve_beside(with_only(some), {.explains = false}).status == Status::infeasible;
    };
    const bool has_recourse = std::ranges::count(written_.stage, Stage::recourse) > 0;
    if (has_recourse && !conflict(sources)) return false;
    const auto name_rows = [&] {
      say(cannot_hold({sources.begin(), sources.end()}) + " in every scenario, within the variables' bounds");
    };
    name_rows();
    thin_out(sources, conflict, name_rows);
    adopt_reason(with_only(sources), false);
    return true;
  }

  bool name_conflict(std::vector<Row> rows, const char* meaning) {
    const auto conflict = [&](const std::vector<Row>& some) { return point_within(some).empty(); };
    if (rows.empty() || !conflict(rows)) return false;
    const auto name_rows = [&] {
      std::set<int> sources;
      for (const Row& row : rows) sources.insert(row.source);
      say(fmt::format("{}, since {} within the variables' bounds", meaning, cannot_hold(sources)));
    };
    name_rows();
    thin_out(rows, conflict, name_rows);
    return true;
  }

  void show(const std::vector<Point>& points, bool with_decisions) {
    board_->result.defeats.clear();
    for (const Point& point : points) {
      board_->result.defeats.push_back(
          {.scenario = board_->units().values_at(point, Stage::uncertain),
           .decision = with_decisions ? board_->units().values_at(point, Stage::first_stage) : Values{}});
    }
  }

  bool name_scenarios(const Refutation& refutation) {
    Form form = refutation.form;
    form.cost = {};
    board_->use_units(form);
    Master master(form, *solver_);
    master.recall(refutation.master_state);
    std::vector<CuttingSet> cuts = master.cuts;
    const auto survivor = [&](std::vector<CuttingSet> some) {
      master.cuts = std::move(some);
      return master.solve({.decisive = true}).point;
    };
    // A scenario that moves with the decision means little without one.
    const auto moves = [&] {
      return set_depends_on_decision(form) ||
             std::ranges::any_of(cuts, [](const CuttingSet& cut) { return !cut.cut().goal.empty(); });
    };
    const auto name = [&] {
      if (moves()) return;
      std::vector<Point> points;
      for (const CuttingSet& cut : cuts) points.push_back(cut.cut().point);
      say(cuts.size() == 1 ? "none has a recourse in the scenario shown"
                           : fmt::format("none has a recourse in all {} scenarios shown", cuts.size()));
      show(points, false);
    };
    name();
    thin_out(cuts, [&](const std::vector<CuttingSet>& some) { return survivor(some).empty(); }, name);
    if (!moves()) return true;

    std::vector<Point> points;
    for (std::ptrdiff_t k = 0; k < std::ssize(cuts); ++k) {
      Point point = cuts[k].cut().point;
      if (!Recourse(form, *solver_).best_response(point).defeats()) {
        // This cut was made for its cost. What it alone defeats is the decision that survives the others.
        std::vector<CuttingSet> others = cuts;
        others.erase(others.begin() + k);
        point = defeat_of(form, survivor(others));
      }
      if (!point.empty()) points.push_back(std::move(point));
    }
    if (points.empty()) return false;
    say("each leaves the set empty or meets a scenario with no recourse; the scenarios move with the decision, so each "
        "is shown with one that it defeats");
    show(points, true);
    return true;
  }

  Point defeat_of(const Form& form, const Point& decision) {
    if (decision.empty()) return {};
    Memory memory;
    const auto adversary = Adversary::against(form, decision, 1, 0, memory, *solver_);
    if (!adversary) return {};
    adversary->prove();
    return adversary->worst().defeats() ? adversary->worst().point : Point{};
  }

  const ModelData* model_;
  Context* context_;
  Board* board_;
  Solver* solver_;
  Form written_;
};

}  // namespace

void explain_infeasibility(const ModelData& model, const std::optional<Refutation>& refutation, bool only_ccg,
                           Context& context) {
  Board& board = context.board;
  board.result.notes.emplace_back(
      "no decision is admissible: each breaks a first-stage row, leaves the set empty, or meets a scenario with no "
      "recourse");
  // Each step may be as hard as the proof was.
  constexpr double least_seconds = 10;
  context.clock.stop_within(std::max(least_seconds, context.clock.seconds()));
  try {
    Explainer(model, context).explain(refutation, only_ccg);
  } catch (const Stopped&) {      // NOLINT(bugprone-empty-catch): the verdict stands, with what is said so far
  } catch (const SolverError&) {  // NOLINT(bugprone-empty-catch)
  }
}

}  // namespace seawall
