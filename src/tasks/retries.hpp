// No result leaves unchecked. One that fails is solved again with more care, and is never called optimal.
#pragma once

#include <functional>

#include "engine/context.hpp"
#include "tasks/audit.hpp"

namespace seawall {

/// Makes the proven decision a candidate, since it has failed the audit for this reason.
void withdraw(Result& result, const std::string& why);

/// It comes before the audit of the values shown, and may change those.
using FurtherAudit = std::function<std::optional<Audit::Fault>(Result&)>;

/// Runs `attempt`, which must scale its forms with `board.care()`, until its result passes the audit. Throws
/// InputError, naming the row, if no care is enough. The stages before `first_found` are the user's own.
Result with_audit(Context& context, Stage first_found, const std::function<Status()>& attempt,
                  const FurtherAudit& further = {});

}  // namespace seawall
