#include "core/probe/perf_events.h"

#include "core/memory.h"

#include <errno.h>
#include <linux/perf_event.h>
#include <strings.h>
#include <sys/syscall.h>
#include <unistd.h>

#define READ_MISSES(cache) \
    ((cache) | PERF_COUNT_HW_CACHE_OP_READ << 8 | PERF_COUNT_HW_CACHE_RESULT_MISS << 16)

static const struct generic_event {
    const char *name;
    uint32_t type;
    uint64_t config;
} generic_events[] = {
    {"PAPI_TOT_CYC", PERF_TYPE_HARDWARE, PERF_COUNT_HW_CPU_CYCLES},
    {"PAPI_TOT_INS", PERF_TYPE_HARDWARE, PERF_COUNT_HW_INSTRUCTIONS},
    {"PAPI_L3_TCM", PERF_TYPE_HARDWARE, PERF_COUNT_HW_CACHE_MISSES},
    {"PAPI_BR_INS", PERF_TYPE_HARDWARE, PERF_COUNT_HW_BRANCH_INSTRUCTIONS},
    {"PAPI_BR_MSP", PERF_TYPE_HARDWARE, PERF_COUNT_HW_BRANCH_MISSES},
    {"PAPI_L1_DCM", PERF_TYPE_HW_CACHE, READ_MISSES(PERF_COUNT_HW_CACHE_L1D)},
    {"PAPI_TLB_DM", PERF_TYPE_HW_CACHE, READ_MISSES(PERF_COUNT_HW_CACHE_DTLB)},
    {"perf::TASK-CLOCK", PERF_TYPE_SOFTWARE, PERF_COUNT_SW_TASK_CLOCK},
    {"perf::CPU-CLOCK", PERF_TYPE_SOFTWARE, PERF_COUNT_SW_CPU_CLOCK},
    {"perf::PAGE-FAULTS", PERF_TYPE_SOFTWARE, PERF_COUNT_SW_PAGE_FAULTS},
    {"perf::MINOR-FAULTS", PERF_TYPE_SOFTWARE, PERF_COUNT_SW_PAGE_FAULTS_MIN},
    {"perf::MAJOR-FAULTS", PERF_TYPE_SOFTWARE, PERF_COUNT_SW_PAGE_FAULTS_MAJ},
};

static const struct generic_event *find(const char *name) {
    for (size_t i = 0; i < TG_COUNT_OF(generic_events); i++)
        if (strcasecmp(generic_events[i].name, name) == 0)
            return &generic_events[i];
    return NULL;
}

bool tg_perf_knows(const char *name) {
    return find(name) != NULL;
}

int tg_perf_open(const char *name) {
    const struct generic_event *event = find(name);
    if (!event) {
        errno = ENOENT;
        return -1;
    }
    struct perf_event_attr request = {
        .type = event->type,
        .size = sizeof request,
        .config = event->config,
        .read_format = PERF_FORMAT_TOTAL_TIME_ENABLED | PERF_FORMAT_TOTAL_TIME_RUNNING,
        .exclude_kernel = 1, /* all that a user who is not root may count */
        .exclude_hv = 1,
    };
    return (int)syscall(SYS_perf_event_open, &request, 0, -1, -1, PERF_FLAG_FD_CLOEXEC);
}

bool tg_perf_read(int descriptor, int64_t *count, bool *scaled) {
    struct {
        uint64_t count, enabled, running;
    } reading;
    if (read(descriptor, &reading, sizeof reading) != sizeof reading)
        return false;
    *count = (int64_t)reading.count;
    if (reading.running < reading.enabled) {
        *scaled = true;
        if (reading.running > 0)
            *count =
                (int64_t)((unsigned __int128)reading.count * reading.enabled / reading.running);
    }
    return true;
}
