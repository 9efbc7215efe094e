#include "report/series.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <string_view>
#include <tuple>

namespace seawall::report {
namespace {

constexpr std::string_view digits = "0123456789";
constexpr std::size_t shortest_series = 6;

// Whether the text begins like the picture, in which 9 is any digit.
bool begins_like(std::string_view text, std::string_view picture) {
  return std::ranges::equal(text.substr(0, picture.size()), picture, [](char letter, char wanted) {
    return wanted == '9' ? digits.find(letter) != std::string_view::npos : letter == wanted;
  });
}

// A number, or a whole date or time such as 2031-05-17 08:00.
std::size_t index_length(std::string_view text) {
  const bool is_moment = begins_like(text, "9999-99") || begins_like(text, "99:99");
  text = text.substr(0, text.find_first_not_of(is_moment ? "0123456789-:+T _" : digits));
  return text.find_last_of(digits) + 1;
}

struct IndexedName {
  explicit IndexedName(const std::string& whole) : name(&whole) {
    std::string_view rest = whole;
    for (std::size_t start = 0; (start = rest.find_first_of(digits)) != std::string_view::npos;) {
      between.push_back(rest.substr(0, start));
      indices.push_back(rest.substr(start, index_length(rest.substr(start))));
      rest.remove_prefix(start + indices.back().size());
    }
    between.push_back(rest);
  }

  [[nodiscard]] std::string pattern(std::size_t running) const {
    std::string text(between.front());
    for (std::size_t k = 0; k < indices.size(); ++k)
      text.append(k == running ? "*" : indices[k]).append(between[k + 1]);
    return text;
  }

  const std::string* name;
  std::vector<std::string_view> indices;
  std::vector<std::string_view> between;
};

// Periods mostly outnumber units, and mostly come last.
std::size_t running_index(const std::vector<const IndexedName*>& alike) {
  std::size_t running = 0;
  for (std::size_t k = 0, most = 0; k < alike.front()->indices.size(); ++k) {
    std::set<std::string_view> distinct;
    for (const IndexedName* name : alike) distinct.insert(name->indices[k]);
    if (distinct.size() >= most) std::tie(running, most) = std::pair(k, distinct.size());
  }
  return running;
}

// Numbers with uneven gaps name things, such as the buses of a grid.
bool runs_evenly(const std::vector<std::string>& indices) {
  if (indices.front().find_first_not_of(digits) != std::string::npos) return true;
  if (indices.back().size() > 15) return false;
  const auto gap = [&](std::size_t k) { return std::stoll(indices[k]) - std::stoll(indices[k - 1]); };
  for (std::size_t k = 2; k < indices.size(); ++k) {
    if (gap(k) != gap(1)) return false;
  }
  return true;
}

void sort_by_index(Series& series) {
  std::vector<std::tuple<std::size_t, std::string, std::string>> members;
  for (std::size_t k = 0; k < series.names.size(); ++k) {
    members.emplace_back(series.indices[k].size(), series.indices[k], series.names[k]);
  }
  std::ranges::sort(members);
  for (std::size_t k = 0; k < members.size(); ++k) {
    std::tie(std::ignore, series.indices[k], series.names[k]) = members[k];
  }
}

}  // namespace

std::vector<Series> series_in(const Values& values) {
  std::vector<IndexedName> names;
  for (const auto& [name, value] : values) names.emplace_back(name);
  std::erase_if(names, [](const IndexedName& name) { return name.indices.empty(); });
  std::map<std::vector<std::string_view>, std::vector<const IndexedName*>> alike;
  for (const IndexedName& name : names) alike[name.between].push_back(&name);
  std::map<std::vector<std::string_view>, std::size_t> running;
  for (const auto& [shape, members] : alike) running[shape] = running_index(members);

  std::vector<Series> all;
  std::map<std::string, std::size_t> places;
  for (const IndexedName& name : names) {
    const std::size_t index = running.at(name.between);
    const auto [place, is_new] = places.emplace(name.pattern(index), all.size());
    if (is_new) all.push_back({.pattern = place->first});
    all[place->second].indices.emplace_back(name.indices[index]);
    all[place->second].names.push_back(*name.name);
  }
  std::erase_if(all, [](const Series& series) { return series.names.size() < shortest_series; });
  for (Series& series : all) sort_by_index(series);
  std::erase_if(all, [](const Series& series) { return !runs_evenly(series.indices); });
  return all;
}

std::string family_of(const std::string& name) {
  std::string stem = name.substr(0, name.find_first_of("[(0123456789", 1));
  if (stem.ends_with('_')) stem.pop_back();
  return stem;
}

}  // namespace seawall::report
