#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace seawall {

/// `*` stands for any text, and `?` for any one character.
bool matches(std::string_view pattern, std::string_view name);

/// Finds names by pattern. The names must outlast it.
class NameIndex {
 public:
  template <class Items, class NameOf>
  NameIndex(const Items& items, const NameOf& name_of) {
    for (const auto& item : items) sorted_.emplace_back(name_of(item), sorted_.size());
    sort();
  }

  /// The places of the items with just this name.
  [[nodiscard]] std::vector<std::size_t> named(std::string_view name) const;
  /// In order. A pattern that matches nothing as it stands may name whole arrays, as `ship` names `ship[1,2]`.
  [[nodiscard]] std::vector<std::size_t> matching(std::string_view pattern) const;
  /// The words of the text, unless it matches as a whole, as a name with a space does.
  [[nodiscard]] std::vector<std::string_view> patterns_in(std::string_view text) const;
  /// The end of a message on a pattern that matches no such `noun`. It suggests names that are near.
  [[nodiscard]] std::string complaint(std::string_view pattern, const char* noun) const;

 private:
  using Entry = std::pair<std::string_view, std::size_t>;

  void sort();
  [[nodiscard]] std::vector<std::size_t> matching_as_written(std::string_view pattern) const;

  /// So that a pattern meets only the names that begin as it does.
  std::vector<Entry> sorted_;
};

}  // namespace seawall
