// How the Benders tree cuts one of its nodes. A scenario gives rows in x, from the duals of an LP recourse. Which
// scenarios hold throughout a node, and how tight their rows can be made, depends on the set and on the decisions.
#pragma once

#include <any>
#include <deque>
#include <memory>
#include <utility>

#include "form/cut.hpp"
#include "mip/pseudocosts.hpp"
#include "search/recourse.hpp"

namespace seawall {

struct Leaf {
  /// No decision in it costs less.
  double bound = -infinity;
  /// The latest comes last.
  std::vector<Branch> branches{};
  /// That of the latest branch, until its gain is known.
  Pseudocosts::Move move{};
  /// What the cuts have kept of the work on its parent.
  std::any inherited{};
  /// Of leaves with the same bound, the newest comes first.
  std::size_t number = 0;
};

class NodeCuts {
 public:
  /// What the tree looks for, and for how long.
  struct Wanted {
    /// Decisions that cost less.
    double cutoff = infinity;
    /// No decision is known to cost less.
    double floor = -infinity;
    /// What a decision may cost beyond the master's estimate.
    double accuracy = 0;
    /// Of the solver's effort.
    double end = infinity;
  };

  enum class Start : std::uint8_t { not_yet, go_on, afresh };

  /// Of one round. By default the node has another, unless its bound has reached the cutoff.
  struct Verdict {
    /// Nothing is left in the node, but what `bound_of_closed` covers.
    bool is_closed = false;
    /// The x to branch on, or -1, and where.
    int column = -1;
    double value = 0;
    /// For the adversary, with its worst scenario so far. If it is empty, the tree must wait for news.
    std::optional<Point> decision{};
  };

  explicit NodeCuts(const Form& form) : u_(form.u) {}
  NodeCuts(const NodeCuts&) = delete;
  NodeCuts& operator=(const NodeCuts&) = delete;
  virtual ~NodeCuts() = default;

  /// One that is known only moves to the front.
  virtual void add_scenario(const Point& point) {
    std::erase_if(scenarios_, [&](const Point& known) { return agree(known, point, u_); });
    scenarios_.push_front(point);
  }
  /// For a recourse that is a relaxation: the decision truly costs at least this.
  virtual void add_cost(const Point& /*decision*/, double /*least*/) {}

  /// Whenever the tree takes up its work.
  virtual Start start(const Wanted& wanted) = 0;
  /// Before a node's first round.
  virtual void enter(const Leaf& node) = 0;
  virtual Verdict work_on(Leaf& node, const Wanted& wanted) = 0;
  /// No decision in a node that was closed costs less.
  [[nodiscard]] virtual double bound_of_closed() const { return infinity; }

 protected:
  /// The one that last cut a decision off comes first.
  std::deque<Point>& scenarios() { return scenarios_; }

 private:
  std::vector<int> u_;
  std::deque<Point> scenarios_;
};

/// Null unless it suits the form, whose recourse is an LP.
using MakeNodeCuts = std::unique_ptr<NodeCuts>(const Form& form, Solver& solver);

MakeNodeCuts make_binary_cuts, make_in_out_cuts, make_local_cuts;

/// Tells whether a decision is the one that it was last shown.
class LastDecision {
 public:
  explicit LastDecision(const Form& form) : x_(&form.x) {}

  bool comes_back(const Point& point) {
    const Point last = std::exchange(last_, point);
    return !last.empty() && agree(last, point, *x_);
  }
  void forget() { last_.clear(); }

 private:
  const std::vector<int>* x_;
  Point last_;
};

}  // namespace seawall
