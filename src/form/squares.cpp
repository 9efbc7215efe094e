#include "form/squares.hpp"

#include <map>
#include <numeric>
#include <set>
#include <span>

#include "mip/partition.hpp"
#include "mip/polling.hpp"
#include "mip/tolerances.hpp"

namespace seawall {
namespace {

// The matrix of one block. Its diagonal is scaled to 1, so that the units of the columns do not decide its rank.
class Factorisation {
 public:
  explicit Factorisation(const std::vector<Product>& products) : products_(&products) {
    std::set<int> columns;
    for (const Product& term : products) columns.insert({term.left, term.right});
    columns_.assign(columns.begin(), columns.end());
    roots_.resize(columns_.size());
    open_.resize(columns_.size());
    std::iota(open_.begin(), open_.end(), 0);
  }

  /// Returns a product that is to blame, if the block is not convex.
  std::optional<Product> add_convex(Squares& squares) {
    for (const auto& [left, right, coefficient] : *products_) {
      if (left == right && coefficient > 0) roots_[place(left)] = std::sqrt(coefficient);
    }
    for (const Product& term : *products_) {
      if (roots_[place(term.left)] * roots_[place(term.right)] == 0) return term;
    }
    fill();
    add_positive(squares);
    const std::optional<std::size_t> row = unexplained();
    return row ? std::optional(strongest_tie_of(columns_[*row])) : std::nullopt;
  }

  /// False unless the block has exactly one negative square. The pivots are Bunch and Parlett's.
  bool add_cone(Squares& squares) {
    scale_every_column();
    fill();
    while (!open_.empty() && !squares.negative) {
      const std::size_t pivot = std::ranges::max(open_, {}, [&](std::size_t k) { return std::abs(matrix_[k][k]); });
      const auto [row, column] = largest_entry();
      if (std::abs(entry(row, column)) <= tolerance::rounding) return false;
      squares.is_rotated = std::abs(entry(row, column)) > 2 * std::abs(matrix_[pivot][pivot]);
      if (squares.is_rotated || matrix_[pivot][pivot] < 0) squares.negative = squares.terms.size();
      if (squares.is_rotated) {
        rotate(row, column);
        eliminate(row, squares);
      }
      eliminate(squares.is_rotated ? column : pivot, squares);
    }
    add_positive(squares);
    return squares.negative && !unexplained();
  }

 private:
  [[nodiscard]] std::size_t place(int column) const {
    return std::ranges::lower_bound(columns_, column) - columns_.begin();
  }

  double& entry(std::size_t row, std::size_t column) { return matrix_[std::max(row, column)][std::min(row, column)]; }

  // A column with no square takes its scale from its products.
  void scale_every_column() {
    for (const auto& [left, right, coefficient] : *products_) {
      if (left == right) roots_[place(left)] = std::sqrt(std::abs(coefficient));
    }
    for (const auto& [left, right, coefficient] : *products_) {
      double& first = roots_[place(left)];
      double& second = roots_[place(right)];
      if (first == 0) first = second > 0 ? std::abs(coefficient) / 2 / second : std::sqrt(std::abs(coefficient) / 2);
      if (second == 0) second = std::abs(coefficient) / 2 / first;
    }
  }

  void fill() {
    for (std::size_t row = 0; row < columns_.size(); ++row) {
      poll_before(row);
      matrix_.emplace_back(row + 1);
      coordinates_.push_back(roots_[row] * Linear::of(columns_[row]));
      directions_.push_back(Linear::of(columns_[row]));
    }
    for (const Product& term : *products_) {
      const std::size_t row = place(term.left);
      const std::size_t column = place(term.right);
      entry(row, column) = term.coefficient / (roots_[row] * roots_[column]) / (row == column ? 1 : 2);
    }
  }

  std::pair<std::size_t, std::size_t> largest_entry() {
    poll_before(open_.size() * open_.size());
    std::pair found(open_.front(), open_.front());
    for (const std::size_t row : open_) {
      for (const std::size_t column : open_) {
        if (std::abs(entry(row, column)) > std::abs(entry(found.first, found.second))) found = {row, column};
      }
    }
    return found;
  }

  // Changes the coordinates so that the product of the two gives the first a negative square.
  void rotate(std::size_t first, std::size_t second) {
    const double sign = entry(first, second) < 0 ? 1 : -1;
    const double square = entry(first, first) + 2 * sign * entry(first, second) + entry(second, second);
    for (const std::size_t k : open_) entry(first, k) += sign * entry(second, k);
    entry(first, first) = square;
    coordinates_[second].add(coordinates_[first], -sign);
    directions_[first].add(directions_[second], sign * roots_[first] / roots_[second]);
  }

  void add_positive(Squares& squares) {
    while (!open_.empty()) {
      const std::size_t pivot = std::ranges::max(open_, {}, [&](std::size_t k) { return matrix_[k][k]; });
      if (matrix_[pivot][pivot] <= tolerance::rounding) break;
      eliminate(pivot, squares);
    }
  }

  void eliminate(std::size_t pivot, Squares& squares) {
    poll_before(open_.size() * open_.size());
    const double sign = matrix_[pivot][pivot] < 0 ? -1 : 1;
    const double root = sign * std::sqrt(std::abs(matrix_[pivot][pivot]));
    Point factors(columns_.size());
    Linear& term = squares.terms.emplace_back();
    for (const std::size_t k : open_) {
      if (std::abs(entry(pivot, k)) <= tolerance::rounding / 1000 * std::abs(root)) continue;
      factors[k] = entry(pivot, k) / root;
      term.add(coordinates_[k], factors[k]);
    }
    term.compact();
    for (std::size_t count = 0; const std::size_t row : open_) {
      ++count;
      if (const double factor = sign * factors[row]; factor != 0) {
        for (const std::size_t k : std::span(open_).first(count)) matrix_[row][k] -= factor * factors[k];
      }
    }
    squares.pivots.push_back(columns_[pivot]);
    squares.directions.push_back(directions_[pivot]);
    std::erase(open_, pivot);
  }

  std::optional<std::size_t> unexplained() {
    std::optional<std::size_t> found;
    for (const std::size_t row : open_) {
      poll_before(open_.size());
      const auto is_left = [&](std::size_t column) { return std::abs(entry(row, column)) > tolerance::solver; };
      if (std::ranges::any_of(open_, is_left)) found = row;
    }
    return found;
  }

  [[nodiscard]] Product strongest_tie_of(int column) const {
    return std::ranges::max(*products_, {}, [&](const Product& term) {
      if ((term.left == column) == (term.right == column)) return 0.0;
      return std::abs(term.coefficient) / (roots_[place(term.left)] * roots_[place(term.right)]);
    });
  }

  const std::vector<Product>* products_;
  std::vector<int> columns_;
  Point roots_;
  /// Its lower triangle.
  std::vector<Point> matrix_;
  /// What each of its rows stands for, and the change of the columns that changes that alone.
  std::vector<Linear> coordinates_;
  std::vector<Linear> directions_;
  /// The rows that are not yet eliminated.
  std::vector<std::size_t> open_;
};

}  // namespace

Squares::Parts Squares::parts_of(const Linear& expression) const {
  struct Slope {
    [[nodiscard]] bool is_rounding() const { return std::abs(value) <= rounding_of_sums * size; }

    double value = 0;
    double size = 0;
  };
  std::map<int, Slope> slopes;
  const auto add = [&](const Linear& part, double factor) {
    for (const auto& [column, coefficient] : part.terms) {
      slopes[column].value += factor * coefficient;
      slopes[column].size += std::abs(factor * coefficient);
    }
  };
  add(expression, 1);
  Parts parts{.multiples = {}, .rest = expression.constant};
  for (std::size_t k = 0; k < terms.size(); ++k) {
    Slope slope;
    double rate = 0;
    for (const auto& [column, step] : directions[k].terms) {
      slope.value += step * slopes[column].value;
      slope.size += std::abs(step) * slopes[column].size;
      rate += step * terms[k].coefficient(column);
    }
    add(terms[k], -parts.multiples.emplace_back(slope.is_rounding() ? 0 : slope.value / rate));
  }
  for (const auto& [column, slope] : slopes) {
    if (std::abs(slope.value) > tolerance::rounding * slope.size) parts.rest.add(Linear::of(column), slope.value);
  }
  return parts;
}

Squares as_squares(const std::vector<Product>& products, bool may_be_cone) {
  Squares squares;
  if (products.empty()) return squares;
  const int first = std::ranges::min(products, {}, &Product::left).left;
  Partition partition(std::ranges::max(products, {}, &Product::right).right - first + 1);
  for (const Product& term : products) partition.join(term.left - first, term.right - first);
  std::map<int, std::vector<Product>> blocks;
  for (const Product& term : products) blocks[partition.root(term.left - first)].push_back(term);
  for (const auto& [root, block] : blocks) {
    const std::size_t count = squares.terms.size();
    const std::optional<Product> culprit = Factorisation(block).add_convex(squares);
    if (!culprit) continue;
    squares.terms.resize(count);
    squares.pivots.resize(count);
    squares.directions.resize(count);
    if (!may_be_cone || squares.negative || !Factorisation(block).add_cone(squares)) return {.culprit = culprit};
    squares.culprit = culprit;
  }
  return squares;
}

}  // namespace seawall
