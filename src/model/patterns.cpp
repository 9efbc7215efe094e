#include "model/patterns.hpp"

#include <optional>
#include <utility>

namespace seawall {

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

}  // namespace seawall
