#include "mip/unimodular.hpp"

#include <map>
#include <set>
#include <utility>

namespace seawall {
namespace {

// The sign of the entry at each place of a row, or of a column.
using Line = std::map<int, int>;
using Lines = std::vector<Line>;

Lines transposed(const Lines& lines) {
  std::map<int, Line> crossing;
  for (int k = 0; std::cmp_less(k, lines.size()); ++k) {
    for (const auto& [place, sign] : lines[k]) crossing[place][k] = sign;
  }
  Lines result;
  for (auto& [place, line] : crossing) result.push_back(std::move(line));
  return result;
}

// A line with one entry, or one that repeats another up to its sign, changes no determinant's size.
bool drop_idle(Lines& lines) {
  std::set<Line> seen;
  return std::erase_if(lines, [&](Line line) {
           if (line.size() < 2) return true;
           const int first = line.begin()->second;
           for (auto& [place, sign] : line) sign *= first;
           return !seen.insert(std::move(line)).second;
         }) > 0;
}

// Heller and Tompkins: two entries a line, and the places can be negated so that each line sums to zero.
bool is_network(const Lines& lines) {
  std::map<int, std::vector<std::pair<int, int>>> links;
  for (const Line& line : lines) {
    if (line.size() > 2) return false;
    if (line.size() < 2) continue;
    const auto [first, second] = std::pair(*line.begin(), *line.rbegin());
    links[first.first].emplace_back(second.first, -first.second * second.second);
    links[second.first].emplace_back(first.first, -first.second * second.second);
  }
  std::map<int, int> flip;
  for (const auto& [start, unused] : links) {
    for (std::vector<int> open(flip.emplace(start, 1).second ? 1 : 0, start); !open.empty();) {
      const int place = open.back();
      open.pop_back();
      for (const auto& [other, relation] : links.at(place)) {
        const auto [entry, is_new] = flip.emplace(other, flip.at(place) * relation);
        if (entry->second != flip.at(place) * relation) return false;
        if (is_new) open.push_back(other);
      }
    }
  }
  return true;
}

bool has_consecutive_ones(const Lines& lines) {
  return std::ranges::all_of(lines, [](const Line& line) {
    const auto alike = [&](const auto& entry) { return entry.second == line.begin()->second; };
    return line.empty() || (std::ranges::all_of(line, alike) &&
                            std::cmp_equal(line.rbegin()->first - line.begin()->first + 1, line.size()));
  });
}

}  // namespace

bool is_recognisably_unimodular(const std::vector<Linear>& rows) {
  Lines lines;
  for (const Linear& row : rows) {
    lines.emplace_back();
    for (const auto& [column, value] : row.terms) {
      if (std::abs(value) != 1) return false;
      lines.back()[column] = value > 0 ? 1 : -1;
    }
  }
  // Rows and columns take turns.
  constexpr int most_turns = 12;
  for (int turn = 0; turn < most_turns; ++turn) {
    const bool changed = drop_idle(lines);
    if (is_network(lines) || has_consecutive_ones(lines)) return true;
    if (!changed && turn > 1) break;
    lines = transposed(lines);
  }
  return false;
}

}  // namespace seawall
