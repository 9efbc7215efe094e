// The worst expectation over a Wasserstein ball or over moments, as an ordinary robust model.
//
// Each limit on the distribution gets a multiplier, which the planner chooses with the decision. The adversary then
// moves each centre by itself, and pays those prices for the move:
//
//     min over x and m  of  c x + m . limits + sum over k of weight_k * max over u in U of [Q(x, u) - m . move_k(u)]
//
// There is no duality gap, since the expectation is linear in the distribution. CVaR is, after Rockafellar and
// Uryasev, the least over a threshold t of t + E max(Q - t, 0) / tail.
#pragma once

#include "transforms/support.hpp"

namespace seawall {

class Lagrangian {
 public:
  /// The expectation of some function of a move is at most `limit`, or equal to it if the price may be negative.
  struct Limit {
    /// Of its price, in the variant.
    int column;
    double limit;
  };

  /// The ambiguity must outlast it. The box is that of the support.
  Lagrangian(const AmbiguityOnSupport& ambiguity, Box box);

  /// Its first columns are the decision, the threshold and the prices.
  [[nodiscard]] const ModelData& variant() const { return variant_; }
  [[nodiscard]] const std::vector<Limit>& limits() const { return limits_; }
  /// The column of the threshold, if there is a tail.
  [[nodiscard]] std::optional<int> threshold() const { return threshold_; }

  /// Whether the support has no end. The variant then has rows that keep the prices high enough for endless moves.
  [[nodiscard]] bool has_endless_moves() const { return is_endless_; }
  [[nodiscard]] ModelData without_endless_moves() const;
  /// The endless move in a scenario of the variant, in the columns of the model.
  [[nodiscard]] Point ray_in(const Values& scenario) const;

  /// For each centre, the point to which a scenario of the variant moves it, in the columns of the model.
  [[nodiscard]] std::vector<Point> points_in(const Values& scenario) const;
  /// For each limit, its function of the move from a centre to such a point.
  [[nodiscard]] Point move_of(std::size_t centre, const Point& point) const;

 private:
  /// One copy of the set and of the recourse.
  struct Copy {
    std::string label;
    Binding binding;
    /// For each coordinate, its move and the size of that. Only the 1-norm and moments have sizes.
    std::vector<Linear> moves{};
    std::vector<Linear> sizes{};
  };

  Linear declare(std::string name, Stage stage, Domain domain);
  void require(const std::string& name, Bilinear body, Interval sides, Owner owner);
  void add_prices();
  [[nodiscard]] Box room_around(const Point& centre) const;
  void add_move(Copy& copy, std::size_t coordinate, Domain room);
  Linear add_moves(Copy& copy, const Box& room);
  Linear add_path(Copy& copy, const Box& room);
  Linear add_distance(const Copy& copy, double most);
  [[nodiscard]] Bilinear payment(const Copy& copy, const Linear& distance) const;
  Bilinear add_sample(const Point& centre, const std::string& label);
  void add_endless_moves();
  Bilinear with_tail(const Copy& copy, const Bilinear& cost, const Linear& threshold);
  [[nodiscard]] std::vector<bool> columns_to_keep() const;

  const AmbiguityOnSupport* ambiguity_;
  const ModelData* model_;
  Box box_;
  bool is_endless_;
  /// The objective's part beyond the decision, as a cost.
  Bilinear cost_;
  std::vector<int> directions_;
  std::vector<bool> is_kept_;
  ModelData variant_;
  Binding decision_;
  std::optional<int> threshold_;
  std::vector<Limit> limits_;
  /// For each centre, what the model's uncertain columns stand for.
  std::vector<Binding> scenarios_;
  Binding ray_;
  /// The rows of the endless moves come after so many.
  std::size_t bounded_rows_ = 0;
};

}  // namespace seawall
