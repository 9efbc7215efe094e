#include "io/text.hpp"

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <fstream>
#include <sstream>
#include <system_error>

#include "model/model_data.hpp"

namespace seawall {

std::string read_text(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) refuse_at(path.string(), 0, "this is a folder; name a file in it");
  const std::ifstream file(path, std::ios::binary);
  if (!file) {
    refuse_at(path.string(), 0, "cannot be read (" + std::generic_category().message(errno) + "); check the path");
  }
  std::ostringstream contents;
  contents << file.rdbuf();
  std::string_view raw = contents.view();
  if (raw.starts_with("\xEF\xBB\xBF")) raw.remove_prefix(3);
  if (raw.find('\0') != std::string_view::npos) {
    refuse_at(path.string(), 1, "this is not plain text; unpack it if it is compressed, and save it as UTF-8");
  }
  std::string text;
  text.reserve(raw.size());
  for (std::size_t k = 0; k < raw.size(); ++k) {
    const bool line_end = raw[k] == '\r' || raw[k] == '\n';
    text += line_end ? '\n' : raw[k];
    // CR LF and LF CR are one line end each.
    if (line_end && k + 1 < raw.size() && raw[k + 1] == (raw[k] == '\r' ? '\n' : '\r')) ++k;
  }
  return text;
}

std::string lowercase(std::string_view text) {
  std::string result(text);
  for (char& letter : result) letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  return result;
}

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t\n")));
  return text.substr(0, text.find_last_not_of(" \t\n") + 1);
}

std::vector<std::string> split(std::string_view text, std::string_view separators) {
  std::vector<std::string> parts;
  while (!text.empty()) {
    const std::size_t end = std::min(text.size(), text.find_first_of(separators));
    if (end > 0) parts.emplace_back(text.substr(0, end));
    text.remove_prefix(std::min(text.size(), end + 1));
  }
  return parts;
}

std::optional<double> to_number(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  double value = 0;
  const char* const last = std::to_address(text.end());
  const auto [end, error] = std::from_chars(std::to_address(text.begin()), last, value);
  if (error != std::errc() || end != last || !std::isfinite(value)) return std::nullopt;
  return value;
}

}  // namespace seawall
