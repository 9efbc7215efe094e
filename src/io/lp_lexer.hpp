#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <string_view>
#include <utility>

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

/// How far the name at the start of the text goes, if a sign ends it.
std::size_t name_length(std::string_view text);
/// Whether the text reads as one name.
bool is_lp_name(std::string_view text);

/// The tokens of an LP file, made as they are asked for. They point into the text, and its comments go into the draft.
class Tokens {
 public:
  /// Says whether a word such as `buy-east` is one name. Before a colon it always is.
  using IsName = std::function<bool(std::string_view)>;

  Tokens(std::string_view text, Draft& draft, IsName is_name)
      : rest_(text), draft_(&draft), is_name_(std::move(is_name)) {}

  /// Past the last, `end_of_file`.
  const Token& at(std::size_t place);
  /// Those will not be asked for again.
  void forget_before(std::size_t place);

 private:
  Token next();

  std::string_view rest_;
  Draft* draft_;
  IsName is_name_;
  std::deque<Token> window_;
  std::size_t forgotten_ = 0;
  int line_ = 1;
  int last_token_line_ = 1;
};

}  // namespace seawall
