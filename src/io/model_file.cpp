#include "io/model_file.hpp"

#include <fmt/format.h>

#include "disk/bytes.hpp"
#include "disk/output_file.hpp"
#include "io/encoding.hpp"
#include "io/idol_reader.hpp"
#include "io/lp_reader.hpp"
#include "io/mps_reader.hpp"
#include "io/text.hpp"

namespace seawall {
namespace {

Draft draft_in(const std::filesystem::path& path) { return read_draft(read_text(path), path.string()); }

NamedText text_in(const std::filesystem::path& path) { return {.file = path.string(), .text = read_text(path)}; }

}  // namespace

Draft read_draft(std::string_view text, const std::string& file) {
  return looks_like_mps(text) ? read_mps(text, file) : read_lp(text, file);
}

Model read(const std::filesystem::path& path, const Declarations& declarations) {
  return declare_stages(draft_in(path), declarations);
}

Model read_idol(const IdolFiles& files, const Declarations& declarations) {
  const auto stages = files.stages.empty() ? std::nullopt : std::optional(text_in(files.stages));
  return declare_stages(join_idol_files(draft_in(files.model), draft_in(files.set), text_in(files.parameters), stages),
                        declarations);
}

void write(const Model& model, const std::filesystem::path& path) {
  std::string name = lowercase(path.filename().string());
  const bool packed = name.ends_with(".gz");
  if (packed) name.resize(name.rfind('.'));
  for (const char* ending : {".bz2", ".bz", ".xz", ".lzma", ".lz", ".lz4", ".zst", ".zstd", ".zip", ".7z", ".rar", ".z",
                             ".br", ".gzip", ".tar", ".tgz"}) {
    if (name.ends_with(ending))
      refuse_at(path.string(), 0,
                fmt::format("Seawall writes no {} files; end the name in .lp or .mps, and add .gz to pack it", ending));
  }
  const std::string text = name.ends_with(".mps") ? to_mps(model) : to_lp(model);
  OutputFile(path).write(packed ? gzipped(text) : text);
}

}  // namespace seawall
