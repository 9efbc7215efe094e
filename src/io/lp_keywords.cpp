#include "io/lp_keywords.hpp"

#include <map>

namespace seawall {

std::optional<LpSection> lp_section(const std::string& words) {
  static const std::map<std::string, LpSection> all = [] {
    std::map<std::string, LpSection> table;
    const auto add = [&](LpSection section, std::initializer_list<const char*> spellings) {
      for (const char* spelling : spellings) table[spelling] = section;
    };
    add(LpSection::minimize, {"minimize", "minimise", "minimum", "min"});
    add(LpSection::maximize, {"maximize", "maximise", "maximum", "max"});
    add(LpSection::rows, {"subject to", "such that", "st", "s.t.", "st."});
    add(LpSection::bounds, {"bounds", "bound"});
    add(LpSection::generals, {"generals", "general", "gen", "integers", "integer"});
    add(LpSection::binaries, {"binaries", "binary", "bin"});
    add(LpSection::unsupported, {"sos", "semis", "semi", "semi -", "semi integers", "partial integers",
                                 "general constraints", "general constraint", "gencons", "lazy constraints",
                                 "user cuts", "delayed rows", "pwlobj", "pwl", "scenario"});
    add(LpSection::end, {"end"});
    return table;
  }();
  const auto found = all.find(words);
  return found == all.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace seawall
