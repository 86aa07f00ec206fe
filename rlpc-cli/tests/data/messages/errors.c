/* Gives the functions for the profile ALARM each kind of bad input. */

#include <assert.h>
#include <string.h>

#include "wire.h"

static uint8_t out[64];

static ptrdiff_t encode(wire_message message)
{
    wire_packet packet;
    ptrdiff_t size;
    memset(out, 0xAA, sizeof out);
    wire_packet_begin(&packet, out + 32, 32);
    size = wire_encode(&message, out, 32);
    assert(wire_packet_push(&packet, &message) == (size < 0 ? size : 1));
    /* An error writes nothing. */
    assert(size >= 0 || (out[0] == 0xAA && out[33] == 0xAA && wire_packet_finish(&packet) == 2));
    return size;
}

static ptrdiff_t encode_text(const char *data, size_t size)
{
    return encode((wire_message){ .kind = { WIRE_MESSAGE_KIND_FIRE }, .text = { data, size } });
}

int main(void)
{
    const wire_message good = { { WIRE_MESSAGE_KIND_FIRE }, 'a', { "hot", 3 }, { false, NULL } };
    static const char *const not_utf8[] = {
        "\x80", "\xC0\x80", "\xC2", "\xE0\x9F\xBF", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xF8\x90\x80\x80"
    };
    wire_message message = good;
    uint8_t memory[4];
    wire_arena arena = { memory, sizeof memory, 0 };
    wire_packet_reader reader;
    wire_packet packet;
    size_t size;

    message.kind.tag = 0;
    assert(encode(message) == RLPC_ERROR_BAD_TAG);
    message = good;
    message.letter = 0xD800;
    assert(encode(message) == RLPC_ERROR_INVALID_VALUE);
    message = good;
    message.text.size = 0;
    message.next.has_value = true;
    assert(encode(message) == RLPC_ERROR_INVALID_VALUE);
    message.next.value = &message;
    assert(encode(message) == RLPC_ERROR_TOO_DEEP);
    for (size_t i = 0; i < sizeof not_utf8 / sizeof *not_utf8; i++) {
        assert(encode_text(not_utf8[i], strlen(not_utf8[i])) == RLPC_ERROR_INVALID_VALUE);
    }
    assert(encode_text(NULL, 1) == RLPC_ERROR_INVALID_VALUE && encode_text(NULL, 0) > 0);
    assert(encode_text("0123456789", 10) == RLPC_ERROR_TOO_MANY_ITEMS);
    assert(wire_encode(&good, NULL, 0) == RLPC_ERROR_SHORT_BUFFER);
    wire_packet_begin(&packet, NULL, 0);
    assert(wire_packet_push(&packet, &good) == RLPC_ERROR_SHORT_BUFFER && wire_packet_finish(&packet) == 0);

    size = (size_t)encode(good);
    assert(wire_decode(out, size, &message, NULL) == RLPC_ERROR_ARENA_FULL);
    assert(wire_decode(out, size - 1, &message, &arena) == RLPC_ERROR_TRUNCATED);
    assert(wire_decode(out, size + 1, &message, &arena) == RLPC_ERROR_TRAILING_BYTES);
    assert(wire_decode(out, size, &message, &arena) == 0 && strcmp(message.text.data, "hot") == 0);
    assert(wire_decode(out, size, &message, &arena) == RLPC_ERROR_ARENA_FULL && message.text.data == NULL);
    arena.used = 0;
    out[size - 1] ^= 1;
    assert(wire_decode(out, size, &message, &arena) == RLPC_ERROR_BAD_PADDING);
    assert(wire_decode(NULL, 0, &message, &arena) == RLPC_ERROR_TRUNCATED);
    /* The escape, and then the variant 0. */
    assert(wire_decode((const uint8_t[]){ 0x80, 0x7F }, 2, &message, &arena) == RLPC_ERROR_BAD_TAG);

    assert(wire_packet_open(&reader, (const uint8_t[]){ WIRE_VERSION ^ 1 }, 1) == RLPC_ERROR_WRONG_VERSION);
    assert(wire_packet_open(&reader, (const uint8_t[]){ WIRE_VERSION, 0xFF }, 2) == RLPC_ERROR_TRUNCATED);
    assert(wire_packet_open(&reader, NULL, 0) == RLPC_ERROR_TRUNCATED);
    assert(wire_packet_next(&reader, &message, &arena) == 0);
    return 0;
}
