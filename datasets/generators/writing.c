/* A generated graph as a file. */
#include "core/memory.h"
#include "datasets/generators/generators.h"

#include <inttypes.h>
#include <stdlib.h>

static char *put_number_before(char *end, uint64_t number, char separator) {
    *--end = separator;
    do
        *--end = (char)('0' + number % 10);
    while ((number /= 10) > 0);
    return end;
}

/* Several times faster than fprintf, which would be most of the time for 10^8 rows. */
void tg_write_row(const tg_row_writer *writer, uint32_t source, uint32_t target, uint64_t time) {
    char row[64], *end = row + sizeof row;
    char *start = put_number_before(end, time, '\n');
    start = put_number_before(start, (uint64_t)target + 1, ' ');
    start = put_number_before(start, (uint64_t)source + 1, ' ');
    if (*writer->prefix)
        fputs_unlocked(writer->prefix, writer->file);
    fwrite_unlocked(start, 1, (size_t)(end - start), writer->file);
}

static void write_colours(const tg_recipe *recipe, const uint32_t *colour, const char *prefix,
                          FILE *file) {
    for (uint32_t vertex = 0; vertex < recipe->vertices; vertex++)
        fprintf(file, "%s%" PRIu32 " %" PRIu32 "\n", prefix, vertex + 1, colour[vertex]);
}

static void write_motif(const tg_recipe *recipe, FILE *file) {
    fprintf(file, "k %" PRIu32, recipe->size);
    for (uint32_t position = 0; position < recipe->size; position++)
        fprintf(file, " %" PRIu32, tg_motif_colour(recipe, position));
    fputc('\n', file);
}

tg_status tg_generate(const tg_recipe *recipe, bool as_g, const char *title, FILE *file,
                      FILE *colours_file) {
    const tg_row_writer writer = {file, as_g ? "e " : ""};
    uint64_t rows = recipe->edges + (uint64_t)recipe->planted * (recipe->size - 1);
    if (as_g)
        fprintf(file, "p motif %" PRIu32 " %" PRIu64 " %" PRIu64 " %d\n", recipe->vertices, rows,
                recipe->timestamps, recipe->directed);
    else
        fprintf(file, "# %s\n", title);
    TG_TRY(recipe->model == TG_BURSTY ? tg_generate_bursty(recipe, &writer)
                                      : tg_generate_by_degrees(recipe, &writer));
    if (recipe->colours == 0)
        return TG_OK;

    uint32_t *colour = tg_alloc(recipe->vertices, sizeof *colour);
    tg_status status = colour ? tg_colour_and_plant(recipe, colour, &writer) : TG_OVER_LIMIT;
    if (status == TG_OK && as_g) {
        write_colours(recipe, colour, "n ", file);
        write_motif(recipe, file);
    }
    if (status == TG_OK && colours_file)
        write_colours(recipe, colour, "", colours_file);
    free(colour);
    return status;
}
