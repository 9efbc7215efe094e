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
    for (const auto& [left, right, coefficient] : products) {
      if (left == right && coefficient > 0) roots_[place(left)] = std::sqrt(coefficient);
    }
  }

  void add_to(Squares& squares) {
    for (std::size_t row = 0; row < columns_.size(); ++row) {
      poll_before(row);
      matrix_.emplace_back(row + 1);
    }
    for (const Product& term : *products_) {
      const std::size_t row = place(term.left);
      const std::size_t column = place(term.right);
      if (roots_[row] * roots_[column] == 0) {
        squares.culprit = term;
        return;
      }
      entry(row, column) = term.coefficient / (roots_[row] * roots_[column]) / (row == column ? 1 : 2);
    }
    std::vector<std::size_t> open(columns_.size());
    std::iota(open.begin(), open.end(), 0);
    while (!open.empty()) {
      poll_before(open.size() * open.size());
      const auto pivot = std::ranges::max_element(open, {}, [&](std::size_t k) { return matrix_[k][k]; });
      if (matrix_[*pivot][*pivot] <= tolerance::rounding) break;
      squares.pivots.push_back(columns_[*pivot]);
      squares.terms.push_back(eliminate(*pivot, open));
      open.erase(pivot);
    }
    std::optional<std::size_t> unexplained;
    for (const std::size_t row : open) {
      poll_before(open.size());
      const auto is_left = [&](std::size_t column) { return std::abs(entry(row, column)) > tolerance::solver; };
      if (std::ranges::any_of(open, is_left)) unexplained = row;
    }
    if (unexplained) squares.culprit = strongest_tie_of(columns_[*unexplained]);
  }

 private:
  [[nodiscard]] std::size_t place(int column) const {
    return std::ranges::lower_bound(columns_, column) - columns_.begin();
  }

  double& entry(std::size_t row, std::size_t column) { return matrix_[std::max(row, column)][std::min(row, column)]; }

  Linear eliminate(std::size_t pivot, const std::vector<std::size_t>& open) {
    const double root = std::sqrt(matrix_[pivot][pivot]);
    Point factors(columns_.size());
    Linear term;
    for (const std::size_t k : open) {
      if (std::abs(entry(pivot, k)) <= tolerance::rounding / 1000 * root) continue;
      factors[k] = entry(pivot, k) / root;
      term.terms.push_back({.column = columns_[k], .coefficient = factors[k] * roots_[k]});
    }
    for (std::size_t count = 0; const std::size_t row : open) {
      ++count;
      if (const double factor = factors[row]; factor != 0) {
        for (const std::size_t k : std::span(open).first(count)) matrix_[row][k] -= factor * factors[k];
      }
    }
    return term;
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
};

}  // namespace

Squares as_squares(const std::vector<Product>& products) {
  Squares squares;
  if (products.empty()) return squares;
  const int first = std::ranges::min(products, {}, &Product::left).left;
  Partition partition(std::ranges::max(products, {}, &Product::right).right - first + 1);
  for (const Product& term : products) partition.join(term.left - first, term.right - first);
  std::map<int, std::vector<Product>> blocks;
  for (const Product& term : products) blocks[partition.root(term.left - first)].push_back(term);
  for (const auto& [root, block] : blocks) {
    if (!squares.culprit) Factorisation(block).add_to(squares);
  }
  return squares;
}

}  // namespace seawall
