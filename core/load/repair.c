/* Text that is meant to be UTF-8, but that Windows programs have had their hands on. */
#include "core/load/text.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

static const char byte_order_mark[] = "\xef\xbb\xbf";

static bool is_ascii(const tg_chunk *chunk) {
    uint64_t seen = 0;
#pragma omp simd reduction(| : seen)
    for (size_t i = 0; i < chunk->size; i += sizeof seen) {
        uint64_t word;
        memcpy(&word, chunk->bytes + i, sizeof word);
        seen |= word;
    }
    return (seen & 0x8080808080808080u) == 0;
}

/* The line ends with a newline, which stops any sequence. */
static bool is_utf8(const unsigned char *at) {
    for (unsigned lead; (lead = *at++) != '\n';) {
        if (lead < 0x80)
            continue;
        unsigned low = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
        unsigned high = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
        if (lead < 0xc2 || lead > 0xf4 || *at < low || *at > high)
            return false;
        for (int more = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3; more > 0; more--)
            if ((*at++ & 0xc0) != 0x80)
                return false;
    }
    return true;
}

/* Writes up to three bytes for each. The five that the code page lacks stand for themselves. */
static char *recode(iconv_t decoder, char *from, size_t size, char *to) {
    for (size_t room = 3 * size; iconv(decoder, &from, &size, &to, &room) == (size_t)-1; size--) {
        *to++ = '\xc2';
        *to++ = *from++;
        room -= 2;
    }
    return to;
}

static tg_status repair_lines(tg_chunk *chunk, iconv_t *decoder, char *to, size_t *size) {
    char *start = to, *end = chunk->bytes + chunk->size;
    for (char *at = chunk->bytes, *next; at < end; at = next) {
        next = (char *)memchr(at, '\n', (size_t)(end - at)) + 1;
        while (memcmp(at, byte_order_mark, strlen(byte_order_mark)) == 0)
            at += strlen(byte_order_mark);
        if (is_utf8((unsigned char *)at)) {
            to = mempcpy(to, at, (size_t)(next - at));
            continue;
        }
        iconv_t opened = *decoder ? *decoder : iconv_open("UTF-8", "WINDOWS-1252");
        if ((intptr_t)opened == -1)
            return tg_fail(TG_BAD_INPUT, "the text is not UTF-8, and iconv lacks Windows-1252");
        *decoder = opened;
        to = recode(opened, at, (size_t)(next - at), to);
        chunk->is_recoded = true;
    }
    *size = (size_t)(to - start);
    return TG_OK;
}

tg_status tg_repair_chunk(tg_chunk *chunk) {
    if (is_ascii(chunk))
        return TG_OK;
    size_t capacity = 3 * chunk->size + TG_CHUNK_PADDING, size = 0;
    char *repaired = tg_alloc(capacity, 1);
    iconv_t decoder = NULL;
    tg_status status = repaired ? repair_lines(chunk, &decoder, repaired, &size) : TG_OVER_LIMIT;
    if (decoder)
        iconv_close(decoder);
    if (status != TG_OK) {
        free(repaired);
        return status;
    }
    memset(repaired + size, 0, TG_CHUNK_PADDING);
    free(chunk->bytes);
    *chunk = (tg_chunk){repaired, size, capacity, chunk->is_recoded};
    return TG_OK;
}
