#include "io/model_file.hpp"

#include "io/encoding.hpp"
#include "io/idol_reader.hpp"
#include "io/lp_reader.hpp"
#include "io/mps_reader.hpp"
#include "io/text_file.hpp"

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
  const TextFile file(path, ".lp or .mps");
  file.write(file.plain_name().ends_with(".mps") ? to_mps(model) : to_lp(model));
}

}  // namespace seawall
