#include "io/text_file.hpp"

#include <fmt/format.h>

#include "disk/bytes.hpp"
#include "io/text.hpp"
#include "model/model_data.hpp"

namespace seawall {

TextFile::TextFile(const std::filesystem::path& path, const char* endings, const std::vector<std::string>& others)
    : plain_name_(lowercase(path.filename().string())), packed_(plain_name_.ends_with(".gz")), file_(path, others) {
  if (packed_) plain_name_.resize(plain_name_.rfind('.'));
  for (const char* ending : {".bz2", ".bz", ".xz", ".lzma", ".lz", ".lz4", ".zst", ".zstd", ".zip", ".7z", ".rar", ".z",
                             ".br", ".gzip", ".tar", ".tgz"}) {
    if (!plain_name_.ends_with(ending)) continue;
    refuse_at(path.string(), 0,
              fmt::format("Seawall writes no {} files; end the name in {}, and add .gz to pack it", ending, endings));
  }
}

void TextFile::write(std::string_view text) const { packed_ ? file_.write(gzipped(text)) : file_.write(text); }

}  // namespace seawall
