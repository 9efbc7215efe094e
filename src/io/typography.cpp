#include "io/typography.hpp"

namespace seawall {

Mark find_typographic_operator(std::string_view text) {
  // Hyphens and dashes, then plus, times, division, powers and relations.
  constexpr std::string_view marks = "\u00AD‐‑‒–—―⁃⁻₋﹘﹣－➖＋﹢➕±×·⋅∙•∗＊✕✖⨯÷⁄∕²³≦≧⩽⩾＜＞＝≠";
  for (std::size_t place = 0; place < text.size(); ++place) {
    const auto first = static_cast<unsigned char>(text[place]);
    if (first < 0xC2) continue;
    const std::string_view letter = text.substr(place, first < 0xE0 ? 2 : 3);
    if (marks.find(letter) != std::string_view::npos) return {.place = place, .length = letter.size()};
  }
  return {.place = text.size(), .length = 0};
}

}  // namespace seawall
