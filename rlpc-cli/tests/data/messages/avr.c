/* Reads a packet of Room and writes it again. Says on the serial port whether the bytes are the same. */

#include <avr/interrupt.h>
#include <avr/sleep.h>
#include <string.h>

#include "wire.h"

static const uint8_t received[] = {
#include "packet.inc"
};

int main(void)
{
    uint8_t sent[sizeof received];
    wire_packet_reader reader;
    wire_packet packet;
    wire_message message;
    int count = 0;
    bool is_same = wire_packet_open(&reader, received, sizeof received) == 0;
    wire_packet_begin(&packet, sent, sizeof sent);
    while (wire_packet_next(&reader, &message, NULL) == 1 && wire_packet_push(&packet, &message) == 1) {
        if (count++ == 12) is_same &= message.time == 1423072980 && message.temperature == 21.15f;
    }
    is_same &= count > 12 && wire_packet_finish(&packet) == sizeof sent;
    is_same &= memcmp(sent, received, sizeof sent) == 0;

    UCSR0B = 1 << TXEN0;
    for (const char *text = is_same ? "same\n" : "different\n"; *text != 0; text++) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = (uint8_t)*text;
    }
    /* The simulator stops when nothing can wake the CPU. */
    cli();
    sleep_cpu();
    return 0;
}
