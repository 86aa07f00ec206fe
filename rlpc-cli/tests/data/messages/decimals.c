/* Holds the header's integer arithmetic for decimals to the CPU's division, at every count of places. */

#include <assert.h>
#include <string.h>

#include "wire.h"

/* The bits of the float nearest to n / power. */
static uint64_t divide(int64_t n, double power, unsigned width)
{
    double wide = (double)n / power;
    float narrow = (float)wide;
    uint64_t bits;
    uint32_t narrow_bits;
    memcpy(&bits, &wide, 8);
    memcpy(&narrow_bits, &narrow, 4);
    return width == 64 ? bits : narrow_bits;
}

static void check(unsigned width, unsigned most_decimals, unsigned limit_bits)
{
    wire_private_node node = wire_private_nodes[0];
    wire_private_word zero = (wire_private_word)1 << (width - 1), bits, key;
    int64_t limit = (int64_t)1 << limit_bits;
    uint64_t random = 1;
    double power = 1;
    node.key_bits = (uint8_t)width;
    for (node.decimals = 0; node.decimals <= most_decimals; node.decimals++, power *= 10) {
        for (int64_t i = 0; i < 3000; i++) {
            random = random * 6364136223846793005u + 1442695040888963407u;
            int64_t any = (int64_t)(random >> (64 - limit_bits) >> i % limit_bits);
            int64_t n = (i % 3 == 0 ? i / 3 : i % 3 == 1 ? limit - 1 - i / 3 : any) * (i % 2 ? -1 : 1);
            wire_private_word own = zero + (wire_private_word)n;
            assert(wire_private_decimal_to_float(&node, own, &bits) && bits == divide(n, power, width));
            assert(wire_private_float_to_decimal(&node, bits, &key) && key == own);
            assert(!wire_private_float_to_decimal(&node, bits + 1, &key));
        }
        assert(!wire_private_decimal_to_float(&node, zero - (wire_private_word)limit, &bits));
        assert(!wire_private_float_to_decimal(&node, (wire_private_word)divide(limit, power, width), &key));
        assert(!wire_private_float_to_decimal(&node, zero, &key));
    }
}

int main(void)
{
    check(32, 10, 22);
    if (sizeof(wire_private_word) == 8) check(64, 22, 51);
    return 0;
}
