/* What a path leads to: a file, a pipe, or a folder or archive of files. Its bytes come out with
 * all compression undone. Messages give the cause only, as callers know the path and the line. */
#ifndef TG_LOAD_INPUT_H
#define TG_LOAD_INPUT_H

#include "core/load/names.h"

#define TG_CACHE_MAGIC "\x89TGB\r\n\x1a\n"
#define TG_WHOLE_INPUT SIZE_MAX

enum {
    TG_HEAD_SIZE = 512,
    TG_CACHE_MAGIC_SIZE = 8,
    /* Compressed input may give this many bytes, and so many more for each byte of its own. */
    TG_FREE_EXPANSION = 128 << 20,
    TG_MOST_EXPANSION = 200
};

typedef enum tg_packing {
    TG_PLAIN,
    TG_GZIP,
    TG_BZIP2,
    TG_XZ,
    TG_ZSTD,
    TG_ZIP,
    TG_TAR,
    TG_CACHE
} tg_packing;

typedef struct tg_input {
    const char *path;
    int descriptor;
    bool is_folder, is_seekable;
    tg_packing packing;
    uint64_t size; /* if it is seekable */
    /* What has been read of a pipe: its head if it is plain, and otherwise all of it. */
    char *bytes;
    size_t byte_count;
    /* The files of a folder or an archive; none otherwise. */
    bool has_members;
    tg_names members;
} tg_input;

/* "-" is standard input. Close it after a failure too. */
tg_status tg_open_input(const char *path, tg_input *input);
void tg_close_input(tg_input *input);
/* Reads the input's own bytes: `size` of them, or all that are left. */
tg_status tg_read_input(const tg_input *input, uint64_t offset, char *buffer, size_t size,
                        size_t *got);
tg_packing tg_packing_of(const char *head, size_t size);

/* The member of that name, in whatever folder; false if there is not exactly one. */
bool tg_find_member(const tg_input *input, const char *name, size_t *member);
/* The member named `wanted` or, for NULL, the only one that can be data. */
tg_status tg_choose_member(const tg_input *input, const char *wanted, size_t *member);

typedef struct tg_stream tg_stream;
/* A plain pipe can be streamed only once. Close the stream after a failure too. */
tg_status tg_open_stream(const tg_input *input, size_t member, tg_stream **opened);
/* Gives at least a byte, unless at the end. */
tg_status tg_read_some(tg_stream *stream, char *buffer, size_t size, size_t *got);
/* "none", or the layers from the outside in, as "bzip2, tar". */
const char *tg_stream_packing(const tg_stream *stream);
void tg_close_stream(tg_stream *stream);
/* Fills in has_members and members if the input is an archive. */
tg_status tg_list_archive(tg_input *input);

#endif
