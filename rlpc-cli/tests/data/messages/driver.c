/* Reads the cases of cases.rs, and prints what it does. Buffers have their exact sizes, for ASan. */

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void number(uint64_t value) { printf("%" PRIx64 " ", value); }
static int flag(int value) { number((uint64_t)value); return value; }
static void f32(const float *value) { uint32_t bits; memcpy(&bits, value, 4); number(bits); }
static void f64(const double *value) { uint64_t bits; memcpy(&bits, value, 8); number(bits); }

static void hex(const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) printf("%02x", bytes[i]);
    printf(". ");
}

static void string(const char *text, size_t size)
{
    if (text[size] != 0) abort();
    hex((const uint8_t *)text, size);
}

#include "codes.h"

static void refusal(int error)
{
    printf("%s", error == RLPC_ERROR_WRONG_VERSION ? "!version" : error == RLPC_ERROR_TOO_DEEP ? "!deep"
        : error == RLPC_ERROR_BAD_TAG ? "!tag" : error == RLPC_ERROR_ARENA_FULL ? "!arena" : "!");
}

/* Makes the arena larger until `call` succeeds, so that every size up to the last is tried. */
#define WITH_ARENA(call) \
    for (arena.capacity = 0;; arena.capacity += 1 + arena.capacity / 2) { \
        free(arena.memory); \
        arena.memory = malloc(arena.capacity + 1); \
        arena.used = 1; \
        arena.capacity++; \
        if ((status = call) != RLPC_ERROR_ARENA_FULL) break; \
        if (arena.used != 1) abort(); \
    }

#define DEFINE(n) \
    static void run##n(int is_packet, const uint8_t *bytes, size_t size, uint8_t *out, size_t capacity) \
    { \
        w##n##_arena arena = { NULL, 0, 0 }; \
        w##n##_message message; \
        int status; \
        if (is_packet) { \
            w##n##_packet_reader reader; \
            w##n##_packet packet; \
            w##n##_packet_begin(&packet, out, capacity); \
            for (status = w##n##_packet_open(&reader, bytes, size); status >= 0;) { \
                WITH_ARENA(w##n##_packet_next(&reader, &message, &arena)) \
                if (status <= 0) break; \
                show##n(&message); \
                int pushed = w##n##_packet_push(&packet, &message); \
                if (pushed == RLPC_ERROR_SHORT_BUFFER) printf("short; "); \
                else printf("%d; ", pushed); \
            } \
            if (status == 0) hex(out, w##n##_packet_finish(&packet)); \
        } else { \
            WITH_ARENA(w##n##_decode(bytes, size, &message, &arena)) \
            if (status == 0) { \
                show##n(&message); \
                ptrdiff_t written = w##n##_encode(&message, out, capacity); \
                if (written >= 0) hex(out, (size_t)written); \
                else printf("%s", written == RLPC_ERROR_SHORT_BUFFER ? "short" : "refused"); \
            } \
        } \
        if (status < 0) refusal(status); \
        free(arena.memory); \
    }
CODES(DEFINE)

int main(void)
{
    static char digits[1 << 16];
    int code, is_packet;
    size_t capacity;
    while (scanf("%d %d %zu %65535s", &code, &is_packet, &capacity, digits) == 4) {
        size_t size = strlen(digits) / 2;
        uint8_t *bytes = malloc(size), *out = malloc(capacity);
        for (size_t i = 0; i < size; i++) {
            char pair[3] = { digits[2 * i], digits[2 * i + 1], 0 };
            bytes[i] = (uint8_t)strtoul(pair, NULL, 16);
        }
#define RUN(n) if (code == n) run##n(is_packet, bytes, size, out, capacity);
        CODES(RUN)
        printf("\n");
        free(bytes);
        free(out);
    }
    return 0;
}
