#include "tasks/out_of_memory.hpp"

#include "mip/memory.hpp"
#include "seawall/error.hpp"

namespace seawall {

Result unless_out_of_memory(const std::function<Result()>& task) {
  std::shared_ptr<const Result> best;
  try {
    prepare_for_failed_allocation();
    Result result = task();
    if (result.status != Status::out_of_memory) return result;
    best = std::make_shared<const Result>(std::move(result));
  } catch (const std::bad_alloc&) {  // NOLINT(bugprone-empty-catch): it is thrown anew
  }
  throw OutOfMemory(std::move(best));
}

Result even_if_out_of_memory(const std::function<Result()>& step) {
  try {
    return step();
  } catch (const OutOfMemory& error) {
    if (error.best() == nullptr) throw;
    return *error.best();
  }
}

}  // namespace seawall
