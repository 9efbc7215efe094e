#include "disk/bytes.hpp"

#include <fmt/format.h>
#include <libdeflate.h>

#include <array>
#include <cerrno>
#include <fstream>
#include <memory>
#include <new>
#include <system_error>
#include <utility>

#include "model/model_data.hpp"

namespace seawall {
namespace {

constexpr std::string_view gzip_mark = "\x1F\x8B";

[[noreturn]] void refuse_size(const std::string& file, const char* verb, std::size_t most) {
  refuse_at(file, 0, fmt::format("{} more than the limit of {} bytes; check that it is the right file", verb, most));
}

void refuse_other_archives(std::string_view bytes, const std::string& file) {
  using Mark = std::pair<std::string_view, const char*>;
  for (const auto& [mark, kind] :
       {Mark{"PK\x03\x04", "a zip archive or a spreadsheet"}, Mark{"\xD0\xCF\x11\xE0", "a spreadsheet"},
        Mark{"BZh9", "packed with bzip2"}, Mark{"\xFD\x37zXZ", "packed with xz"},
        Mark{"\x28\xB5\x2F\xFD", "packed with zstd"}, Mark{"7z\xBC\xAF", "a 7-Zip archive"}}) {
    if (!bytes.starts_with(mark)) continue;
    refuse_at(file, 0, fmt::format("this is {}; save it as plain text, which may be packed with gzip", kind));
  }
}

// What the last four bytes of a gzip file say that it unpacks to.
std::size_t stated_size(std::string_view bytes) {
  std::size_t size = 0;
  for (std::size_t k = 1; k <= std::min<std::size_t>(4, bytes.size()); ++k) {
    size = 256 * size + static_cast<unsigned char>(bytes[bytes.size() - k]);
  }
  return size;
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path, std::size_t most) {
  const std::string file = path.string();
  std::error_code unknown;
  if (std::filesystem::is_directory(path, unknown)) refuse_at(file, 0, "this is a folder; name a file in it");
  // A pipe has no size, and is measured as it is read.
  const std::uintmax_t size = std::filesystem::file_size(path, unknown);
  if (!unknown && size > most) refuse_size(file, "holds", most);
  std::ifstream stream(path, std::ios::binary);
  std::string bytes;
  bytes.reserve(unknown ? 0 : size);
  for (std::array<char, 65536> block{}; stream;) {
    stream.read(block.data(), block.size());
    if (bytes.size() + stream.gcount() > most) refuse_size(file, "holds", most);
    bytes.append(block.data(), stream.gcount());
  }
  if (!stream.eof()) {
    refuse_at(file, 0, "cannot be read (" + std::generic_category().message(errno) + "); check the path");
  }
  return bytes;
}

std::string unpacked(std::string bytes, const std::string& file, std::size_t most) {
  refuse_other_archives(bytes, file);
  if (!bytes.starts_with(gzip_mark)) return bytes;
  constexpr std::size_t best_ratio = 1032;
  const std::size_t possible = best_ratio * bytes.size();
  const std::size_t stated = stated_size(bytes);
  if (stated > most && stated <= possible) refuse_size(file, "is cut short, or unpacks to", most);
  // The stated size is that of the last part alone, and is noise if the file is cut short.
  constexpr std::size_t good_ratio = 16;
  const std::size_t ceiling = std::min(most, possible);
  std::string text(std::min({stated, good_ratio * bytes.size(), ceiling}), '\0');
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> gzip(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!gzip) throw std::bad_alloc();
  std::size_t size = 0;
  // Several gzip files in a row are one, and an archiver may pad them with zeros.
  for (std::string_view rest = bytes; rest.find_first_not_of('\0') != std::string_view::npos;) {
    std::size_t read = 0;
    std::size_t written = 0;
    const libdeflate_result result = libdeflate_gzip_decompress_ex(
        gzip.get(), rest.data(), rest.size(), text.data() + size, text.size() - size, &read, &written);
    if (result == LIBDEFLATE_INSUFFICIENT_SPACE && text.size() < ceiling) {
      const std::size_t doubled = std::min(ceiling, 2 * text.size() + bytes.size());
      text.resize(stated > text.size() ? std::min(stated, doubled) : doubled);
      continue;
    }
    if (result == LIBDEFLATE_INSUFFICIENT_SPACE && ceiling == most) refuse_size(file, "unpacks to", most);
    if (result != LIBDEFLATE_SUCCESS) refuse_at(file, 0, "this gzip file is damaged or cut short; copy it again");
    rest.remove_prefix(read);
    size += written;
  }
  text.resize(size);
  return text;
}

std::string gzipped(std::string_view text) {
  constexpr int usual_level = 6;
  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> gzip(
      libdeflate_alloc_compressor(usual_level), libdeflate_free_compressor);
  if (!gzip) throw std::bad_alloc();
  std::string bytes(libdeflate_gzip_compress_bound(gzip.get(), text.size()), '\0');
  bytes.resize(libdeflate_gzip_compress(gzip.get(), text.data(), text.size(), bytes.data(), bytes.size()));
  return bytes;
}

}  // namespace seawall
