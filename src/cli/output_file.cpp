#include "cli/output_file.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <fstream>
#include <random>
#include <stdexcept>
#include <system_error>

#include "seawall/error.hpp"

namespace seawall::cli {

namespace fs = std::filesystem;

OutputFile::OutputFile(const fs::path& path, const std::vector<std::string>& inputs) : path_(path), draft_(path) {
  std::error_code error;
  for (const std::string& input : inputs) {
    if (fs::equivalent(path, input, error))
      throw InputError(input + ": the output would overwrite this input; choose another path");
  }
  if (fs::is_directory(path, error)) throw InputError(fmt::format("{}: this is a folder; name a file", path.string()));
  if (fs::exists(path, error) && !fs::is_regular_file(path, error)) return;
  if (fs::exists(path, error)) path_ = fs::canonical(path);
  draft_ = fmt::format("{}.{:08x}.part", path_.string(), std::random_device()());
  if (!std::ofstream(draft_)) {
    throw InputError(fmt::format("{}: cannot be written ({}); choose another path", path.string(),
                                 std::generic_category().message(errno)));
  }
  fs::remove(draft_, error);
}

void OutputFile::write(const std::string& text) const {
  std::ofstream file(draft_, std::ios::binary);
  file << text;
  file.close();
  std::error_code error(file ? 0 : errno, std::generic_category());
  if (file && draft_ != path_) fs::rename(draft_, path_, error);
  if (file && !error) return;
  const std::string reason = error.message();
  if (draft_ != path_) fs::remove(draft_, error);
  throw std::runtime_error(fmt::format("{} could not be written ({})", path_.string(), reason));
}

}  // namespace seawall::cli
