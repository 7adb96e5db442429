/* Text that is meant to be UTF-8, but that Windows programs have had their hands on. */
#include "core/load/input/text.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

static const char byte_order_mark[] = "\xef\xbb\xbf";

static bool is_ascii(const tg_chunk *chunk) {
    uint64_t seen = 0;

    for (size_t i = 0; i < chunk->size; i += sizeof seen) {
        uint64_t word;
        memcpy(&word, chunk->bytes + i, sizeof word);
        seen |= word;
    }
    return (seen & 0x8080808080808080u) == 0;
}

/* The bytes in the valid UTF-8 sequence at `at`, or 0. The chunk's last newline stops any. */
static size_t sequence_length(const unsigned char *at) {
    unsigned lead = *at;
    if (lead < 0x80)
        return 1;
    unsigned low = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
    unsigned high = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
    size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (lead < 0xc2 || lead > 0xf4 || at[1] < low || at[1] > high)
        return 0;
    for (size_t i = 2; i < length; i++)
        if ((at[i] & 0xc0) != 0x80)
            return 0;
    return length;
}

/* Writes up to three bytes. The five that the code page lacks stand for themselves. */
static char *recode(iconv_t decoder, char *from, char *to) {
    size_t size = 1, room = 3;
    if (iconv(decoder, &from, &size, &to, &room) == (size_t)-1) {
        *to++ = '\xc2';
        *to++ = *from;
    }
    return to;
}

/* Byte by byte, so that a name comes out the same whatever else its line holds. */
static tg_status repair_bytes(tg_chunk *chunk, iconv_t *decoder, char *to, size_t *size) {
    char *start = to;
    for (char *at = chunk->bytes, *end = at + chunk->size; at < end;) {
        size_t length = sequence_length((unsigned char *)at);
        if (length == 3 && memcmp(at, byte_order_mark, length) == 0) {
            at += length;
        } else if (length > 0) {
            while (length--)
                *to++ = *at++;
        } else {
            iconv_t opened = *decoder ? *decoder : iconv_open("UTF-8", "WINDOWS-1252");
            if ((intptr_t)opened == -1)
                return tg_fail(TG_BAD_INPUT, "the text is not UTF-8, and iconv lacks Windows-1252");
            *decoder = opened;
            to = recode(opened, at++, to);
            chunk->is_recoded = true;
        }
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
    tg_status status = repaired ? repair_bytes(chunk, &decoder, repaired, &size) : TG_OVER_LIMIT;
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
