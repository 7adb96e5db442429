/* A queue of timers for a clock that only advances: a hierarchical timing wheel (Varghese and
 * Lauck 1987). A timer moves at most once for each base-64 digit of its delay. */
#ifndef TG_WALKS_WHEEL_H
#define TG_WALKS_WHEEL_H

#include "core/graph.h"

/* Timers live in the caller's array. Number 0 is never used, and ends a list. */
typedef struct tg_walks_timer {
    tg_time time;
    uint32_t next;
    uint32_t subject; /* the caller's */
} tg_walks_timer;

enum {
    TG_WALKS_WHEEL_BITS = 6,
    TG_WALKS_WHEEL_LEVELS = 11
};

typedef struct tg_walks_wheel {
    tg_time now;
    tg_time due;     /* no timer is earlier than this; INT64_MAX if there is none */
    uint32_t levels; /* a bit for each level with timers */
    uint64_t occupied[TG_WALKS_WHEEL_LEVELS];
    uint32_t first[TG_WALKS_WHEEL_LEVELS][1 << TG_WALKS_WHEEL_BITS];
} tg_walks_wheel;

/* Empties the wheel. */
void tg_walks_wheel_start(tg_walks_wheel *wheel);

/* The timer must be no earlier than any limit given to tg_walks_wheel_take() so far. */
void tg_walks_wheel_add(tg_walks_wheel *wheel, tg_walks_timer *timers, uint32_t timer);

/* Removes the list of all timers of the earliest time, if that is at most `limit`; else gives 0. */
uint32_t tg_walks_wheel_take(tg_walks_wheel *wheel, tg_walks_timer *timers, tg_time limit);

#endif
