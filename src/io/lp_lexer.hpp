#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "io/draft.hpp"

namespace seawall {

enum class Symbol : std::uint8_t {
  name,
  number,
  sign,      ///< `value` is 1 or -1.
  relation,  ///< `value` is -1 for at most, 0 for equal, 1 for at least.
  colon,
  times,
  power,
  slash,
  open,
  close,
  arrow,
  end_of_file,
};

struct Token {
  Symbol symbol;
  std::string_view text;
  double value = 0;
  int line = 0;
  bool indented = false;
};

/// Whether the text reads as one name, and as a pattern matches only itself.
bool is_lp_name(std::string_view text);

/// The tokens of an LP file, which point into `text`. Its comments go into the draft.
std::vector<Token> lp_tokens(std::string_view text, Draft& draft);

}  // namespace seawall
