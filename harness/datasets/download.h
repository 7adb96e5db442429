/* Fetching a file over HTTP, and taking one out of an archive. */
#ifndef TG_DOWNLOAD_H
#define TG_DOWNLOAD_H

#include "core/status.h"

/* Completes the file at `path`, keeping what it already holds if the server allows. Follows
 * redirects and retries what may pass. TG_UNSUPPORTED if the address cannot be had; the part that
 * did arrive stays, for the next try. */
tg_status tg_download(const char *url, const char *path);

/* Writes the archive's first member that matches the shell pattern to `path`. */
tg_status tg_extract_member(const char *archive_path, const char *pattern, const char *path);

#endif
