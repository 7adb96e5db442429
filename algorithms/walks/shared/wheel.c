#include "algorithms/walks/shared/wheel.h"

#include "core/memory.h"

#include <string.h>

enum {
    LAST_DIGIT = (1 << TG_WALKS_WHEEL_BITS) - 1
};

/* With the sign flipped, digits order negative times too. */
#define SIGN ((uint64_t)1 << 63)

void tg_walks_wheel_start(tg_walks_wheel *wheel) {
    memset(wheel, 0, sizeof *wheel);
    wheel->now = INT64_MIN;
    wheel->due = INT64_MAX;
}

/* A timer's level is the highest digit in which it differs from now. */
void tg_walks_wheel_add(tg_walks_wheel *wheel, tg_walks_timer *timers, uint32_t timer) {
    tg_time time = timers[timer].time;
    unsigned top = 63 - (unsigned)__builtin_clzll((uint64_t)(time ^ wheel->now) | 1);
    unsigned level = top / TG_WALKS_WHEEL_BITS;
    unsigned digit = (((uint64_t)time ^ SIGN) >> level * TG_WALKS_WHEEL_BITS) & LAST_DIGIT;
    timers[timer].next = wheel->first[level][digit];
    wheel->first[level][digit] = timer;
    wheel->occupied[level] |= (uint64_t)1 << digit;
    wheel->levels |= 1u << level;
    wheel->due = TG_MIN(wheel->due, time);
}

/* The earliest time that the first occupied bucket stands for. */
static tg_time first_bucket(const tg_walks_wheel *wheel, unsigned *level, unsigned *digit) {
    *level = (unsigned)__builtin_ctz(wheel->levels);
    *digit = (unsigned)__builtin_ctzll(wheel->occupied[*level]);
    unsigned shift = *level * TG_WALKS_WHEEL_BITS;
    uint64_t above = ((uint64_t)wheel->now ^ SIGN) >> shift & ~(uint64_t)LAST_DIGIT;
    return (tg_time)((above | *digit) << shift ^ SIGN);
}

uint32_t tg_walks_wheel_take(tg_walks_wheel *wheel, tg_walks_timer *timers, tg_time limit) {
    uint32_t taken = 0;
    while (wheel->levels) {
        unsigned level, digit;
        wheel->due = first_bucket(wheel, &level, &digit);
        if (taken || wheel->due > limit)
            return taken;
        uint32_t list = wheel->first[level][digit];
        wheel->now = wheel->due;
        wheel->first[level][digit] = 0;
        if (!(wheel->occupied[level] &= wheel->occupied[level] - 1))
            wheel->levels &= wheel->levels - 1;
        if (level == 0 || (!timers[list].next && timers[list].time <= limit)) {
            taken = list;
            continue;
        }
        for (uint32_t next; list; list = next) {
            next = timers[list].next;
            tg_walks_wheel_add(wheel, timers, list);
        }
    }
    wheel->due = INT64_MAX;
    return taken;
}
