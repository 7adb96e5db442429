/* The machines that run a plan, and how programs and files reach them. */
#ifndef TG_HOSTS_H
#define TG_HOSTS_H

#include "harness/store/record.h"

typedef struct tg_host {
    char *name;
    json_t *ssh;     /* the words before a remote command; NULL for this machine */
    json_t *machine; /* its description; NULL until it is reached */
    json_t *copies;  /* for each file that was sent, its path there */
    char *tgbench;   /* ours, by its path here */
    char *trouble;   /* why it gets no more jobs, or NULL */
} tg_host;

typedef struct tg_hosts {
    tg_host *host;
    size_t count, capacity;
} tg_hosts;

/* One host a line, as docs/measurement.md says; with no path, this machine alone. Free the hosts
 * even on failure. */
tg_status tg_read_hosts(const char *path, tg_hosts *hosts);
void tg_free_hosts(tg_hosts *hosts);

/* Sends tgbench there, and asks it to describe the machine. */
tg_status tg_reach_host(tg_host *host);
/* Makes sure that the host has an intact copy. Does nothing on this machine. */
tg_status tg_send_file(tg_host *host, const char *path, const char *sha256);
/* New words that run `tgbench ARGUMENTS` there. Takes the caller's reference to the arguments. */
json_t *tg_on_host(const tg_host *host, json_t *arguments);
/* The words that start `tgbench job` there; on this machine, a copy that is quicker to start. */
json_t *tg_job_command_on(const tg_host *host);
/* A new copy of the cell that names the host's files in place of ours. */
json_t *tg_cell_for_host(const tg_host *host, const json_t *cell);

/* Keeps the latest message as the host's trouble, unless it already has some. */
void tg_give_up_host(tg_host *host);

#endif
