#include "io/encoding.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "disk/bytes.hpp"
#include "io/text.hpp"
#include "model/model_data.hpp"

namespace seawall {
namespace {

using namespace std::string_view_literals;

struct Letter {
  char32_t code;
  std::size_t bytes;
};

char32_t byte_at(std::string_view text, std::size_t place) { return static_cast<unsigned char>(text[place]); }

bool is_surrogate(char32_t code) { return code >= 0xD800 && code < 0xE000; }

std::optional<Letter> utf8_letter(std::string_view text) {
  const char32_t first = byte_at(text, 0);
  if (first < 0x80) return Letter{.code = first, .bytes = 1};
  const std::size_t bytes = first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
  if (first < 0xC2 || first > 0xF4 || text.size() < bytes) return std::nullopt;
  char32_t code = first & (0x7FU >> bytes);
  for (std::size_t k = 1; k < bytes; ++k) {
    if ((byte_at(text, k) & 0xC0U) != 0x80) return std::nullopt;
    code = (code << 6U) | (byte_at(text, k) & 0x3FU);
  }
  const bool overlong = (bytes == 3 && code < 0x800) || (bytes == 4 && code < 0x10000);
  if (overlong || is_surrogate(code) || code > 0x10FFFF) return std::nullopt;
  return Letter{.code = code, .bytes = bytes};
}

// Latin-1, with the letters that Windows has in place of its control codes.
Letter windows_letter(char32_t byte) {
  constexpr std::u32string_view extra = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  return {.code = byte < 0xA0 ? extra[byte - 0x80] : byte, .bytes = 1};
}

Letter narrow_letter(std::string_view text) {
  const std::optional<Letter> letter = utf8_letter(text);
  return letter ? *letter : windows_letter(byte_at(text, 0));
}

struct Encoding {
  /// Empty for bytes that spell no letter.
  [[nodiscard]] std::optional<Letter> first_letter(std::string_view text) const {
    if (width == 1) return narrow_letter(text);
    const char32_t first = unit(text, 0);
    if (!is_surrogate(first))
      return first > 0x10FFFF ? std::nullopt : std::optional(Letter{.code = first, .bytes = width});
    const char32_t second = unit(text, width);
    if (width != 2 || first >= 0xDC00 || !is_surrogate(second) || second < 0xDC00) return std::nullopt;
    return Letter{.code = 0x10000 + ((first - 0xD800) << 10U) + (second - 0xDC00), .bytes = 4};
  }

  /// 0 past the end.
  [[nodiscard]] char32_t unit(std::string_view text, std::size_t place) const {
    char32_t code = 0;
    for (std::size_t k = 0; k < width && place + width <= text.size(); ++k) {
      code = (code << 8U) | byte_at(text, place + (big_endian ? k : width - 1 - k));
    }
    return code;
  }

  std::size_t width = 1;
  bool big_endian = false;
};

// Without a byte-order mark, the zeros beside a first letter in ASCII tell.
Encoding encoding_of(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {.width = 4};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {.width = 4, .big_endian = true};
  if (bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0')) return {.width = 2, .big_endian = true};
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == '\0')) return {.width = 2};
  return {};
}

// Left as they are, these would become part of a name, and a row would lose a sign or a term without a word.
std::optional<std::string_view> plain_form(char32_t code) {
  if (code == 0xFEFF || code == 0x200B || code == 0x1A) return "";
  if (code == 0xA0 || (code >= 0x2000 && code <= 0x200A) || code == 0x202F || code == 0x3000) return " ";
  if (code == U'−') return "-";
  if (code == U'≤') return "<=";
  if (code == U'≥') return ">=";
  return std::nullopt;
}

void append(std::string& text, char32_t code) {
  const unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((more == 0 ? 0 : 0xFF80U >> more) | (code >> (6 * more)));
  for (unsigned k = more; k-- > 0;) text += static_cast<char>(0x80U | ((code >> (6 * k)) & 0x3FU));
}

void append_plainly(std::string& text, char32_t code) {
  const std::optional<std::string_view> plain = plain_form(code);
  if (plain) {
    text += *plain;
  } else {
    append(text, code);
  }
}

bool is_printable_ascii(char letter) { return letter >= ' ' && letter <= '~'; }

}  // namespace

std::string decoded(std::string_view bytes, const std::string& file, std::size_t longest) {
  const Encoding encoding = encoding_of(bytes);
  std::string text;
  text.reserve(bytes.size() / encoding.width);
  int line = 1;
  std::size_t line_start = 0;
  while (!bytes.empty()) {
    const Letter letter = encoding.first_letter(bytes).value_or(Letter{});
    if (letter.code == 0) refuse_at(file, line, "this is not plain text, or it is damaged; save it as UTF-8");
    bytes.remove_prefix(letter.bytes);
    if (letter.code == '\r' || letter.code == '\n') {
      // CR LF and LF CR are one line end each.
      if (encoding.unit(bytes, 0) == (letter.code == '\r' ? U'\n' : U'\r')) bytes.remove_prefix(encoding.width);
      text += '\n';
      line_start = text.size();
      ++line;
    } else {
      append_plainly(text, letter.code);
    }
    if (encoding.width == 1) {
      const std::string_view run(bytes.begin(), std::ranges::find_if_not(bytes, is_printable_ascii));
      text += run;
      bytes.remove_prefix(run.size());
    }
    if (text.size() - line_start > longest) {
      refuse_at(file, line, fmt::format("this line is longer than the limit of {} bytes; break it", longest));
    }
  }
  return text;
}

std::string as_utf8(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    const Letter letter = narrow_letter(bytes);
    append(text, letter.code);
    bytes.remove_prefix(letter.bytes);
  }
  return text;
}

std::string plain_name(std::string_view name) {
  std::string text;
  while (!name.empty()) {
    const Letter letter = narrow_letter(name);
    name.remove_prefix(letter.bytes);
    if (letter.code == '\r' && name.starts_with('\n')) continue;
    append_plainly(text, letter.code == '\r' ? U'\n' : letter.code);
  }
  return std::string(trimmed(text));
}

std::string read_text(const std::filesystem::path& path) {
  return decoded(unpacked(read_bytes(path), path.string()), path.string());
}

bool is_plain_text(std::string_view text) {
  while (!text.empty()) {
    const std::optional<Letter> letter = utf8_letter(text);
    if (!letter || letter->code < ' ' || plain_form(letter->code)) return false;
    text.remove_prefix(letter->bytes);
  }
  return true;
}

}  // namespace seawall
