#include "model/patterns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <optional>

namespace seawall {
namespace {

// No more of a name counts toward a suggestion.
constexpr std::size_t longest = 100;

// The fewest letters to add, drop or change before the name holds the text, whatever their case.
std::size_t edits_to_find(std::string_view text, std::string_view name) {
  const auto plain = [](char letter) { return std::tolower(static_cast<unsigned char>(letter)); };
  std::vector<std::size_t> edits(name.size() + 1);
  for (const char letter : text) {
    std::size_t diagonal = edits[0]++;
    for (std::size_t k = 1; k < edits.size(); ++k) {
      const std::size_t changed = diagonal + (plain(letter) == plain(name[k - 1]) ? 0 : 1);
      diagonal = std::exchange(edits[k], std::min({changed, edits[k] + 1, edits[k - 1] + 1}));
    }
  }
  return std::ranges::min(edits);
}

// Tools decorate names, as Pyomo makes `c_u_budget_` of `budget`, and `x(1)` of `x[1]`.
std::string_view stem_of(std::string_view pattern) {
  pattern.remove_prefix(std::min(pattern.size(), pattern.find_first_not_of("*?")));
  return pattern.substr(0, std::min(longest, pattern.find_first_of("*?[(")));
}

}  // namespace

bool matches(std::string_view pattern, std::string_view name) {
  // On a mismatch, the last star takes one more character.
  std::optional<std::pair<std::size_t, std::size_t>> retry;
  std::size_t p = 0;
  for (std::size_t n = 0; n < name.size();) {
    if (p < pattern.size() && pattern[p] == '*') {
      retry = {++p, n};
    } else if (p < pattern.size() && (pattern[p] == '?' || pattern[p] == name[n])) {
      ++n;
      // One character may be several bytes.
      while (pattern[p] == '?' && n < name.size() && (static_cast<unsigned char>(name[n]) & 0xC0U) == 0x80) ++n;
      ++p;
    } else if (retry) {
      p = retry->first;
      n = ++retry->second;
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of('*', p) == std::string_view::npos;
}

void NameIndex::sort() { std::ranges::sort(sorted_); }

std::vector<std::size_t> NameIndex::named(std::string_view name) const {
  std::vector<std::size_t> places;
  for (const Entry& entry : std::ranges::equal_range(sorted_, name, {}, &Entry::first)) places.push_back(entry.second);
  return places;
}

std::vector<std::size_t> NameIndex::matching_as_written(std::string_view pattern) const {
  const std::string_view start = pattern.substr(0, pattern.find_first_of("*?"));
  if (start == pattern) return named(pattern);
  std::vector<std::size_t> places;
  for (auto at = std::ranges::lower_bound(sorted_, Entry{start, 0});
       at != sorted_.end() && at->first.starts_with(start); ++at) {
    if (matches(pattern, at->first)) places.push_back(at->second);
  }
  std::ranges::sort(places);
  return places;
}

std::vector<std::size_t> NameIndex::matching(std::string_view pattern) const {
  std::vector<std::size_t> places = matching_as_written(pattern);
  return places.empty() ? matching_as_written(std::string(pattern) + "[*]") : std::move(places);
}

std::vector<std::string_view> NameIndex::patterns_in(std::string_view text) const {
  constexpr std::string_view spaces = " \t\r\n";
  if (text.find_first_of(spaces) != std::string_view::npos && !matching(text).empty()) return {text};
  std::vector<std::string_view> words;
  for (std::size_t start = 0; (start = text.find_first_not_of(spaces)) != std::string_view::npos;) {
    words.push_back(text.substr(start, text.find_first_of(spaces, start) - start));
    text.remove_prefix(start + words.back().size());
  }
  return words;
}

std::string NameIndex::complaint(std::string_view pattern, const char* noun) const {
  constexpr std::size_t most = 3;
  const std::string_view stem = stem_of(pattern);
  // One name stands for its whole family.
  std::map<std::string_view, std::string_view> families;
  for (const auto& [name, place] : sorted_)
    families.emplace(name.substr(0, name.find_first_of("[(0123456789", 1)), name);
  std::size_t fewest = stem.size() < 4 ? stem.size() / 3 : 1 + stem.size() / 4;
  std::vector<std::string_view> near;
  for (const auto& [family, name] : families) {
    const bool is_cut_short = family.size() > 2 && stem.starts_with(family);
    const std::size_t edits = std::min(edits_to_find(stem, name.substr(0, longest)), is_cut_short ? 1 : longest);
    if (edits < fewest) near.clear();
    fewest = std::min(fewest, edits);
    if (edits == fewest && near.size() < most) near.push_back(name);
  }
  std::string hint = near.empty() ? "" : fmt::format(", though there is {}", fmt::join(near, ", or "));
  if (near.empty() && !families.empty()) hint = fmt::format(" (one is called {})", families.begin()->second);
  return fmt::format("matches no {}{}; check its spelling (* and ? are the wildcards), or remove it", noun, hint);
}

}  // namespace seawall
