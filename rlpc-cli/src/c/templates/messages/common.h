#include <float.h>
#include <stdbool.h>

/*
 * Errors that only message codes return. A message code also returns RLPC_ERROR_INVALID_VALUE for a
 * value that the Rust type cannot have, such as a string that is not UTF-8.
 */
#define RLPC_ERROR_ARENA_FULL (-9)      /* the strings and sequences do not fit the arena */
#define RLPC_ERROR_WRONG_VERSION (-10)  /* the packet's first byte is that of another code */
#define RLPC_ERROR_BAD_TAG (-11)        /* an enum has a variant that the profile does not list */
#define RLPC_ERROR_TOO_DEEP (-12)       /* values nest deeper than `max_depth` */
#define RLPC_ERROR_TOO_MANY_ITEMS (-13) /* over `max_items` items, or 65,536 that take no bits */

/* The first byte of a packet. */
#define OP_VERSION $version$u
$largest$
/* Names that start with `op_private_` or `OP_PRIVATE_` may change. */

/* Whether any node has this kind. It is a constant, so the compiler drops code for unused kinds. */
#define OP_PRIVATE_HAS(kind) ((($kinds$) >> (kind) & 1) != 0)
#define OP_PRIVATE_MAX_DEPTH $max_depth$u
#define OP_PRIVATE_MAX_ITEMS $max_items$u
#define OP_PRIVATE_HISTORIES $histories$

/* Floats are copied bit for bit, so C's types must be Rust's. */
#if $has_f32$ && (FLT_RADIX != 2 || FLT_MANT_DIG != 24 || FLT_MAX_EXP != 128)
#error "op_message has an f32, but this compiler's float is not IEEE binary32"
#endif
#if $has_f64$ && (FLT_RADIX != 2 || DBL_MANT_DIG != 53 || DBL_MAX_EXP != 1024)
#error "op_message has an f64, but this compiler's double is not IEEE binary64: use f32 in Rust"
#endif

/* UTF-8. A decoded string is followed by a null byte, which `size` does not count. */
typedef struct { const char *data; size_t size; } op_string;
typedef struct { const uint8_t *data; size_t size; } op_bytes;

/* The value is high * 2^64 + low. */
typedef struct { uint64_t low; uint64_t high; } op_u128;
typedef struct { uint64_t low; int64_t high; } op_i128;

/*
 * Memory for decoded strings, sequences and boxes, as in `{ buffer, sizeof buffer, 0 }`. Decoding
 * adds to `used`. Set that to 0 when the messages so far are no longer needed.
 */
typedef struct { void *memory; size_t capacity; size_t used; } op_arena;
