#include "harness/compare/calibrate.h"

json_t *tg_calibrate(void) {
    return json_pack("{s:i, s:s}", "schema", 1, "unavailable", "this build has no calibration");
}
