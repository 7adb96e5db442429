#include "core/json.h"

#include "core/memory.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

json_t *tg_json_text(const char *text) {
    if (!text)
        return json_null();
    json_t *value = json_string(text);
    char *plain = value ? NULL : tg_format("%s", text);
    if (plain) {
        for (char *byte = plain; *byte; byte++)
            if ((unsigned char)*byte > 127)
                *byte = '?';
        value = json_string(plain);
        free(plain);
    }
    return value;
}

json_t *tg_json_number(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

tg_status tg_print_json(json_t *value, size_t flags, FILE *out) {
    bool printed = value && json_dumpf(value, out, flags) == 0;
    json_decref(value);
    fputc('\n', out);
    return printed || ferror(out) ? TG_OK : tg_fail(TG_OVER_LIMIT, "out of memory writing JSON");
}
