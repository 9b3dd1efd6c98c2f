#include "optimize/optimize.h"

#include "optimize/abnormality.h"
#include "optimize/aliasing.h"
#include "optimize/conditional_sums.h"
#include "optimize/connected_arrays.h"
#include "optimize/constant_arguments.h"
#include "optimize/host_form.h"
#include "optimize/idle_checks.h"
#include "optimize/jamming.h"
#include "optimize/trials/trials.h"

namespace pl1 {

void optimize(Program& program, const OptimizeOptions& options) {
  if (options.level == 0 && options.keepsVariables) return;
  findNormalVariables(program);
  if (options.level == 0) return;
  propagateConstantArguments(program);
  Regions regions(program);
  assignAliasClasses(program, regions);
  tryLoopsUnchecked(program);
  removeIdleChecks(program);
  flattenConditionalSums(program);
  jamLoops(program);
  specializeConnectedArrays(program);
  if (!options.keepsVariables) useHostForms(program, regions);
}

}  // namespace pl1
