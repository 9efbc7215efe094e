#pragma once

#include <cstdint>
#include <deque>
#include <string_view>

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

/// Whether the text reads as one name.
bool is_lp_name(std::string_view text);

/// The tokens of an LP file, made as they are asked for. They point into the text, and its comments go into the draft.
class Tokens {
 public:
  Tokens(std::string_view text, Draft& draft) : rest_(text), draft_(&draft) {}

  /// Past the last, `end_of_file`.
  const Token& at(std::size_t place);
  /// Those will not be asked for again.
  void forget_before(std::size_t place);

 private:
  Token next();

  std::string_view rest_;
  Draft* draft_;
  std::deque<Token> window_;
  std::size_t forgotten_ = 0;
  int line_ = 1;
  int last_token_line_ = 1;
};

}  // namespace seawall
