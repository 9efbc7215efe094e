#include "fuzz/readers.hpp"

#include <cstdint>
#include <nlohmann/json.hpp>
#include <optional>
#include <stdexcept>

#include "difference.hpp"
#include "disk/bytes.hpp"
#include "engine/checkpoint.hpp"
#include "instances/sites.hpp"
#include "io/encoding.hpp"
#include "io/idol_reader.hpp"
#include "io/model_file.hpp"
#include "io/result_file.hpp"
#include "io/scenario_file.hpp"
#include "io/values_file.hpp"
#include "seawall/error.hpp"

namespace seawall {
namespace {

Model model_in(std::string_view text) { return declare_stages(read_draft(text, "model"), {}); }

// Four texts, parted by tildes.
Model idol_in(std::string_view text) {
  const auto part = [&] {
    const std::string_view first = text.substr(0, text.find('~'));
    text.remove_prefix(std::min(text.size(), first.size() + 1));
    return NamedText{.file = "part", .text = std::string(first)};
  };
  Draft model = read_draft(part().text, "model");
  Draft set = read_draft(part().text, "set");
  const NamedText parameters = part();
  return declare_stages(join_idol_files(std::move(model), std::move(set), parameters, part()), {});
}

// Only the Python package calls this reader, and it passes the parser's complaints on.
void read_result(std::string_view text, const Model& model) {
  try {
    to_json(result_from_json(text, model));
  } catch (const nlohmann::json::exception& error) {
    throw InputError(error.what());
  }
}

std::optional<Model> read_as(char kind, std::string_view bytes) {
  static const Model known = model_in("\\ @uncertain u\n\\ @recourse y\nmin a + x[1,2] + u + y\nend");
  static const Model typeset = model_in("\\ @escaped\n\\ @uncertain u v*\nmin a%C2%A0b + u + v%E2%89%A5\nend");
  std::vector<std::string> notes;
  if (kind == 'J') {
    // JSON comes to its reader undecoded.
    values_in(bytes, "values", ModelData::of(typeset), Stage::first_stage, notes);
    return std::nullopt;
  }
  const std::string text = decoded(unpacked(std::string(bytes), "input"), "input");
  if (kind == 'I') return idol_in(text);
  if (kind == 'V') {
    values_in(text, "values", ModelData::of(known), Stage::first_stage, notes);
  } else if (kind == 'T' || kind == 'W') {
    scenarios_in(text, "scenarios", ModelData::of(kind == 'T' ? known : typeset), notes);
  } else if (kind == 'E') {
    parse_mapping(text, known);
  } else if (kind == 'R') {
    read_result(text, known);
  } else if (kind == 'S') {
    sites_in(text, "sites", {});
  } else if (kind == 'C') {
    state_text(read_state(text, ModelData::of(known)));
  } else {
    return model_in(text);
  }
  return std::nullopt;
}

}  // namespace

void try_reader(std::string_view bytes) {
  if (bytes.empty()) return;
  std::optional<Model> model;
  std::vector<std::string> texts;
  try {
    model = read_as(bytes.front(), bytes.substr(1));
    for (const auto writer : {to_lp, to_mps}) {
      if (model) texts.push_back(writer(*model));
    }
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch)
  }
  for (const std::string& text : texts) {
    std::string changed = difference(model.value(), model_in(decoded(text, "ours")));
    if (!changed.empty()) throw std::logic_error(changed.append(" does not read back from\n").append(text));
  }
}

}  // namespace seawall

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  seawall::try_reader({reinterpret_cast<const char*>(data), size});
  return 0;
}
