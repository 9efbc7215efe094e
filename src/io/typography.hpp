// Operators as word processors set them, such as a dash for a minus sign. A name may hold one too.
#pragma once

#include <cstddef>
#include <string_view>

namespace seawall {

struct Mark {
  std::size_t place;
  /// In bytes.
  std::size_t length;
};

/// If there is none, an empty mark at the end of the text.
Mark find_typographic_operator(std::string_view text);

inline bool has_typographic_operator(std::string_view text) { return find_typographic_operator(text).length > 0; }

}  // namespace seawall
