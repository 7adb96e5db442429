#include "core/load/input/gunzip.h"

#include "core/memory.h"

#include <libdeflate.h>
#include <stdlib.h>

enum {
    LARGEST_WHOLE = 32 << 20
};

char *tg_gunzip_whole(const tg_input *input, size_t *size) {
    uint32_t stated = 0; /* the last four bytes */
    size_t got = 0, used = 0;
    if (input->size < TG_HEAD_SIZE || input->size > LARGEST_WHOLE ||
        tg_read_input(input, input->size - sizeof stated, (char *)&stated, sizeof stated, &got) !=
            TG_OK ||
        stated > LARGEST_WHOLE)
        return NULL;
    char *packed = tg_alloc(input->size, 1), *content = tg_alloc(stated, 1);
    struct libdeflate_decompressor *decompressor = libdeflate_alloc_decompressor();
    bool is_whole = packed && content && decompressor &&
                    tg_read_input(input, 0, packed, input->size, &got) == TG_OK &&
                    libdeflate_gzip_decompress_ex(decompressor, packed, got, content, stated, &used,
                                                  size) == LIBDEFLATE_SUCCESS &&
                    used == got;
    libdeflate_free_decompressor(decompressor);
    free(packed);
    if (is_whole)
        return content;
    free(content);
    return NULL;
}
