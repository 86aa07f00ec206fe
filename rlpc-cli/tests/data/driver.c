/*
 * Answers a script of calls with generated headers, as driver.rs does with the same codes in Rust.
 * tests/cli/c_peer/script.rs describes both. `codes.h` includes the headers and lists their names.
 *
 * Each buffer is allocated at its exact size, so that AddressSanitizer sees a stray access.
 */

#include <stdio.h>
#include <stdlib.h>

#include "codes.h"

#ifdef __AVR__
#include <avr/interrupt.h>
#include <avr/pgmspace.h>
#include <avr/sleep.h>

static const char script[] PROGMEM = {
#include "script.inc"
};

static int next_character(void)
{
    static size_t at;
    return at < sizeof script ? pgm_read_byte(&script[at++]) : EOF;
}

static void put_character(char character)
{
    UCSR0B = 1 << TXEN0;
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = (uint8_t)character;
}

/* The simulator ends when the program sleeps with interrupts off. */
#define STOP() do { cli(); sleep_enable(); sleep_cpu(); } while (0)
#else
#define next_character getchar
#define put_character putchar
#define STOP() exit(0)
#endif

static uint64_t next(void)
{
    uint64_t number = 0;
    int digit;
    while ((digit = next_character()) > ' ') {
        number = number << 4 | (unsigned)(digit <= '9' ? digit - '0' : digit - 'a' + 10);
    }
    if (digit == EOF) STOP();
    return number;
}

static void put_digits(uint64_t number)
{
    if (number > 15) put_digits(number >> 4);
    put_character("0123456789abcdef"[number & 15]);
}

static void put(uint64_t number)
{
    put_digits(number);
    put_character('\n');
}

/* Prints 0 for success or the error without its sign, and tells whether it was success. */
static int put_status(ptrdiff_t status)
{
    put(status < 0 ? (uint64_t)-status : 0);
    return status >= 0;
}

static void put_bytes(const uint8_t *bytes, size_t size)
{
    while (size-- > 0) put(*bytes++);
}

static uint8_t *next_bytes(size_t size)
{
    uint8_t *bytes = (uint8_t *)malloc(size);
    for (size_t index = 0; index < size; index++) bytes[index] = (uint8_t)next();
    return bytes;
}

struct call {
    unsigned kind, width;
    size_t limit, count;
};

#define NO_DECODE_TO_END(...) (abort(), 0)
#define NO_NAME(...) (abort(), "")

#define DRIVE(op, OP, decode_to_end, name) \
    static void drive_##op(struct call call) \
    { \
        int is_writing = call.kind == 0 || call.kind == 3; \
        size_t index, position = 0, room = is_writing ? call.count : call.limit; \
        op##_symbol *symbols = (op##_symbol *)malloc(room * sizeof(op##_symbol)); \
        uint8_t *bytes = is_writing ? (uint8_t *)malloc(call.limit) \
            : next_bytes(call.kind < 5 ? call.count : 0); \
        ptrdiff_t status = 0; \
        switch (call.kind) { \
        case 0: \
            for (index = 0; index < call.count; index++) symbols[index] = (op##_symbol)next(); \
            status = op##_encode(symbols, call.count, bytes, call.limit); \
            if (put_status(status)) put_bytes(bytes, (size_t)status); \
            break; \
        case 1: \
            if (!put_status(op##_decode(bytes, call.count, symbols, call.limit))) break; \
            for (index = 0; index < call.limit; index++) put((uint64_t)symbols[index]); \
            break; \
        case 2: \
            status = decode_to_end(bytes, call.count, symbols, call.limit); \
            if (!put_status(status)) break; \
            for (index = 0; index < (size_t)status; index++) put((uint64_t)symbols[index]); \
            break; \
        case 3: \
            for (index = 0; index < call.count; index++) { \
                uint64_t number = next(); \
                if (status < 0) continue; \
                status = index % 2 == 0 \
                    ? op##_write_bits(bytes, call.limit, &position, number, call.width) \
                    : op##_write(bytes, call.limit, &position, (op##_symbol)number); \
            } \
            put_status(status); \
            put(position); \
            put_bytes(bytes, (size_t)op##_finish(bytes, call.limit, position)); \
            break; \
        case 4: \
            for (index = 0; index < call.limit && status == 0; index++) { \
                uint64_t field = 0; \
                status = index % 2 == 0 \
                    ? op##_read_bits(bytes, call.count, &position, &field, call.width) \
                    : op##_read(bytes, call.count, &position, symbols); \
                if (status == 0) put(index % 2 == 0 ? field : (uint64_t)*symbols); \
            } \
            put_status(status); \
            put(position); \
            break; \
        default: \
            put(OP##_FINGERPRINT); \
            for (index = 0; index < call.count; index++) { \
                const char *text = name((op##_symbol)next(), &position); \
                put_bytes((const uint8_t *)text, position + 1); \
            } \
        } \
        free(symbols); \
        free(bytes); \
    }

CODES(DRIVE)

#define CHOOSE(op, OP, decode_to_end, name) if (code-- == 0) drive_##op(call); else

int main(void)
{
    for (;;) {
        struct call call;
        uint64_t code = next();
        call.kind = (unsigned)next();
        call.limit = (size_t)next();
        call.width = (unsigned)next();
        call.count = (size_t)next();
        CODES(CHOOSE) abort();
        put_character(';');
        put_character('\n');
    }
}
