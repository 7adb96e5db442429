#include "harness/datasets/download.h"

#include "core/build_info.h"
#include "core/files.h"

#include <archive.h>
#include <archive_entry.h>
#include <curl/curl.h>
#include <fnmatch.h>
#include <unistd.h>

enum {
    MOST_TRIES = 5,
    FIRST_PAUSE_MS = 200,
    RANGE_NOT_SATISFIABLE = 416
};

static void configure(CURL *curl, const char *url, FILE *file, char *error) {
    char agent[64];
    snprintf(agent, sizeof agent, "tgbench/%s", tg_version);
    curl_easy_setopt(curl, CURLOPT_URL, url);
    curl_easy_setopt(curl, CURLOPT_USERAGENT, agent);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, file);
    curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, error);
    curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(curl, CURLOPT_FOLLOWLOCATION, 1L);
    curl_easy_setopt(curl, CURLOPT_MAXREDIRS, 10L);
    curl_easy_setopt(curl, CURLOPT_FAILONERROR, 1L);
    curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, 10L);
    curl_easy_setopt(curl, CURLOPT_LOW_SPEED_LIMIT, 100L);
    curl_easy_setopt(curl, CURLOPT_LOW_SPEED_TIME, 30L);
    curl_easy_setopt(curl, CURLOPT_NOPROGRESS, isatty(STDERR_FILENO) ? 0L : 1L);
}

/* A host that never answered is not retried, so that a machine with no network falls back soon. */
static bool may_pass(CURL *curl, CURLcode result, long response) {
    curl_off_t connected = 0;
    curl_easy_getinfo(curl, CURLINFO_CONNECT_TIME_T, &connected);
    switch (result) {
    case CURLE_HTTP_RETURNED_ERROR:
        return response >= 500 || response == 408 || response == 429;
    case CURLE_OPERATION_TIMEDOUT:
        return connected > 0;
    case CURLE_PARTIAL_FILE:
    case CURLE_GOT_NOTHING:
    case CURLE_RECV_ERROR:
    case CURLE_SEND_ERROR:
    case CURLE_HTTP2_STREAM:
        return true;
    default:
        return false;
    }
}

static tg_status transfer(CURL *curl, const char *url, const char *path, FILE *file) {
    char error[CURL_ERROR_SIZE] = "";
    configure(curl, url, file, error);
    for (unsigned tries = 1;; tries++) {
        curl_off_t had = fseeko(file, 0, SEEK_END) == 0 ? ftello(file) : 0;
        curl_easy_setopt(curl, CURLOPT_RESUME_FROM_LARGE, had);
        CURLcode result = curl_easy_perform(curl);
        long response = 0;
        curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &response);
        if (fflush(file) != 0 || result == CURLE_WRITE_ERROR)
            return tg_fail_errno(path, "write");
        bool cannot_resume =
            had > 0 && (result == CURLE_RANGE_ERROR || response == RANGE_NOT_SATISFIABLE);
        if (result == CURLE_OK && !cannot_resume)
            return TG_OK;
        if (cannot_resume && ftruncate(fileno(file), 0) != 0)
            return tg_fail_errno(path, "write");
        if (tries == MOST_TRIES || !(cannot_resume || may_pass(curl, result, response)))
            return tg_fail(TG_UNSUPPORTED, "%s: %s", url,
                           *error ? error : curl_easy_strerror(result));
        if (!cannot_resume)
            usleep(FIRST_PAUSE_MS * 1000u << (tries - 1));
    }
}

tg_status tg_download(const char *url, const char *path) {
    FILE *file = fopen(path, "abe");
    if (!file)
        return tg_fail_errno(path, "write");
    CURL *curl = curl_easy_init();
    tg_status status = TG_OVER_LIMIT;
    if (curl)
        status = transfer(curl, url, path, file);
    else
        tg_set_message("libcurl cannot start");
    curl_easy_cleanup(curl);
    fclose(file);
    return status;
}

static tg_status fail_archive(struct archive *archive, const char *path) {
    const char *cause = archive_error_string(archive);
    return tg_fail(TG_BAD_INPUT, "%s: %s", path, cause ? cause : "the archive is damaged");
}

static tg_status seek_member(struct archive *archive, const char *path, const char *pattern) {
    struct archive_entry *entry;
    archive_read_support_filter_all(archive);
    archive_read_support_format_all(archive);
    int result = archive_read_open_filename(archive, path, 1 << 16);
    while (result == ARCHIVE_OK || result == ARCHIVE_WARN) {
        result = archive_read_next_header(archive, &entry);
        const char *name = result == ARCHIVE_OK ? archive_entry_pathname(entry) : NULL;
        if (name && fnmatch(pattern, name, 0) == 0)
            return TG_OK;
    }
    return result == ARCHIVE_EOF ? tg_fail(TG_BAD_INPUT, "%s holds no %s", path, pattern)
                                 : fail_archive(archive, path);
}

tg_status tg_extract_member(const char *archive_path, const char *pattern, const char *path) {
    struct archive *archive = archive_read_new();
    if (!archive)
        return tg_fail(TG_OVER_LIMIT, "%s: out of memory", archive_path);
    tg_output output = {0};
    tg_status status = seek_member(archive, archive_path, pattern);
    if (status == TG_OK)
        status = tg_open_output(path, &output);
    if (status == TG_OK && archive_read_data_into_fd(archive, fileno(output.file)) != ARCHIVE_OK)
        status = fail_archive(archive, archive_path);
    archive_read_free(archive);
    return tg_close_output(&output, status);
}
