/* A library of imported functions, as AMPLFUNC names them. */
#include <string.h>

#define No_AE_redefs
#include "funcadd.h"

/* pull(x, word) = (x - the length of the word)^2, for x >= 0. */
static real pull(arglist* arguments) {
  const real offset = arguments->ra[0] - (real)strlen(arguments->sa[0]);
  if (arguments->ra[0] < 0) arguments->Errmsg = "x is negative";
  if (arguments->derivs != NULL) arguments->derivs[0] = 2 * offset;
  if (arguments->hes != NULL) arguments->hes[0] = 2;
  return offset * offset;
}

void funcadd(AmplExports* exports) {
  exports->Addfunc("pull", pull, FUNCADD_STRING_ARGS, 2, NULL, exports);
}
