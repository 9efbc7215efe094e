// Where the recourse falls into parts and only rows of the set tie them, such as budgets over all periods: lists each
// part's worst cost for each use of those rows, and chooses among them by a small MIP.
//
// The proof needs a worst case at a vertex, as listing does, and 0-1 vertices, so that a part's values at the vertices
// are known without the other parts.
#include <map>

#include "form/blocks.hpp"
#include "form/classify.hpp"
#include "provers/prover.hpp"
#include "provers/vertices.hpp"
#include "tuning/constants.hpp"

namespace seawall {
namespace {

class TiedBlocks final : public Prover {
 public:
  TiedBlocks(Search& search, Blocks blocks, ZeroOneVertices known)
      : search_(&search), form_(&search.at_x()), blocks_(std::move(blocks)), known_(std::move(known)) {}

  Finding work(const Goal& goal, double budget) override {
    Solver& solver = search_->solver();
    if (tables_.empty()) {
      if (const double needed = effort_of_tables(budget); needed > budget) return {.needs = needed};
    }
    const double end = solver.effort() + tuning::proof::overrun * budget;
    while (tables_.size() < blocks_.parts.size()) {
      if (solver.effort() > end || solver.only_reserve_is_left()) return {};
      tables_.push_back(table_of(blocks_.parts[tables_.size()]));
    }
    // A part with no response counts only if the other parts leave room for its scenario.
    if (const Solution defeat = choose(true, 0, infinity); defeat.objective < -0.5) return {.needs = infinity};
    const Solution worst = choose(false, goal.accuracy / 2, budget);
    if (worst.outcome == Outcome::stopped) return {};
    return {.guarantee = worst.solved() ? -worst.bound : infinity, .needs = infinity};
  }

 private:
  struct Choice {
    double cost = -infinity;
    std::vector<double> values{};
  };

  /// By what it adds to each tying row.
  using Table = std::map<std::vector<double>, Choice>;

  double effort_of_tables(double budget) {
    // With an integer recourse each is a MIP.
    const double each = has_integer_recourse(*form_)
                            ? 3e-3
                            : 5e-5 + search_->recourse().usual_effort() / static_cast<double>(blocks_.parts.size());
    const double most =
        std::min(tuning::listing::most_vertices,
                 tuning::listing::look_ahead * std::max(budget / each, tuning::listing::fewest_counted));
    double count = 0;
    for (const Block& block : blocks_.parts) {
      const auto add = [&](const Point&) { return ++count <= most; };
      if (!list_parts_of_vertices(*form_, known_, block.u, most, search_->solver(), add)) {
        return most < tuning::listing::most_vertices ? most * each : infinity;
      }
    }
    return count * each;
  }

  Table table_of(const Block& block) {
    const Form part = form_of(*form_, block);
    Recourse recourse(part, search_->solver());
    const double gap = search_->gap() / static_cast<double>(blocks_.parts.size());
    const bool is_lp = !has_integer_recourse(part);
    std::vector<Linear> uses;
    for (const int row : blocks_.ties) {
      uses.push_back(form_->set[row].body.linear);
      uses.back().constant = 0;
      std::erase_if(uses.back().terms,
                    [&](const Term& term) { return !std::ranges::binary_search(block.u, term.column); });
    }
    Table table;
    list_parts_of_vertices(*form_, known_, block.u, infinity, search_->solver(), [&](const Point& point) {
      double cost = is_lp ? recourse.cost_at(point) : infinity;
      if (cost == infinity) cost = recourse.best_response(point, gap).cost;
      std::vector<double> use;
      for (const Linear& row : uses) use.push_back(row.at(point));
      if (Choice& best = table[use]; cost > best.cost) {
        best = {.cost = cost};
        for (const int column : block.u) best.values.push_back(point[column]);
      }
      return true;
    });
    return table;
  }

  // Maximises the cost, or else the number of parts with no response, and has the search visit the scenario.
  Solution choose(bool defeats, double gap, double budget) {
    Program program;
    Linear total = defeats ? 0 : form_->cost.linear.constant;
    std::vector<Linear> ties;
    for (const int row : blocks_.ties) ties.emplace_back(form_->set[row].body.linear.constant);
    std::vector<Linear> picks;
    for (const Table& table : tables_) {
      Linear picked;
      for (const auto& [use, choice] : table) {
        const bool fails = choice.cost == infinity;
        const Linear& pick = picks.emplace_back(fails && !defeats ? 0 : program.add_variable(binary));
        picked += pick;
        if (fails == defeats) total.add(pick, fails ? 1 : choice.cost);
        for (std::size_t k = 0; k < ties.size(); ++k) ties[k].add(pick, use[k]);
      }
      program.require(picked == 1);
    }
    if (defeats && total.terms.empty()) return {};
    for (std::size_t k = 0; k < ties.size(); ++k) {
      program.require({.body = ties[k], .equation = form_->set[blocks_.ties[k]].equation});
    }
    program.maximize(total);
    Solution best = search_->solver().solve_within(budget, program, {.absolute_gap = gap, .decisive = true});
    if (defeats && !best.solved()) return {.objective = -infinity};
    if (!best.values.empty()) visit(picks, best.values);
    return best;
  }

  void visit(const std::vector<Linear>& picks, const Point& values) {
    Point point(form_->box.size());
    auto pick = picks.begin();
    for (std::size_t part = 0; part < tables_.size(); ++part) {
      for (const auto& [use, choice] : tables_[part]) {
        if ((pick++)->at(values) < 0.5) continue;
        for (std::size_t k = 0; k < choice.values.size(); ++k) point[blocks_.parts[part].u[k]] = choice.values[k];
      }
    }
    search_->visit(point);
  }

  Search* search_;
  const Form* form_;
  Blocks blocks_;
  ZeroOneVertices known_;
  std::vector<Table> tables_;
};

}  // namespace

std::unique_ptr<Prover> make_tied_blocks(Search& search, Memory& /*memory*/) {
  const Form& at_x = search.at_x();
  if (!has_worst_case_at_vertex(at_x)) return nullptr;
  Blocks blocks = recourse_blocks(at_x);
  std::size_t felt = 0;
  for (const Block& block : blocks.parts) felt += block.y.empty() ? 0 : block.u.size();
  const auto holds_most = [&](const Block& block) {
    return !block.y.empty() &&
           static_cast<double>(block.u.size()) > tuning::listing::largest_block * static_cast<double>(felt);
  };
  if (blocks.ties.empty() || std::ranges::any_of(blocks.parts, holds_most)) return nullptr;
  std::optional<ZeroOneVertices> known = zero_one_vertices(at_x);
  return known ? std::make_unique<TiedBlocks>(search, std::move(blocks), std::move(*known)) : nullptr;
}

}  // namespace seawall
