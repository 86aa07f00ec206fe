#define OP_PRIVATE_WORD_BITS (8 * (unsigned)sizeof(op_private_word))

/* The weight of the highest bit of the node's keys. It is also the key of a signed 0. */
static inline op_private_word op_private_high_bit(const op_private_node *node)
{
    return (op_private_word)1 << (node->key_bits - 1);
}

static inline op_private_word op_private_max_key(const op_private_node *node)
{
    return 2 * op_private_high_bit(node) - 1;
}

/*
 * A float with k decimals is coded as the integer n for which it is n / 10^k, correctly rounded.
 * The conversions use integers alone, so neither a compiler's options nor excess precision can
 * change their results. They treat 10^k as 5^k * 2^k, since 5^k fits a word.
 */
typedef struct {
    unsigned fraction_bits;
    int bias;
    /* The magnitude of n is below this. */
    op_private_word limit;
    op_private_word power_of_five;
} op_private_decimals;

static inline op_private_decimals op_private_decimals_of(const op_private_node *node)
{
    op_private_decimals format;
    unsigned count;
    format.fraction_bits = node->key_bits == 32 ? 23 : 52;
    format.bias = node->key_bits == 32 ? 127 : 1023;
    format.limit = (op_private_word)1 << (format.fraction_bits - 1);
    format.power_of_five = 1;
    for (count = node->decimals; count > 0; count--) format.power_of_five *= 5;
    return format;
}

/* Finds the bits of the float for the key of n. Returns false if n is too large. */
static inline bool op_private_decimal_to_float(const op_private_node *node, op_private_word key,
    op_private_word *bits)
{
    op_private_decimals format = op_private_decimals_of(node);
    op_private_word zero = op_private_high_bit(node), divisor = format.power_of_five;
    op_private_word rest = key < zero ? zero - key : key - zero, significand = 0;
    int exponent = format.bias - node->decimals;
    unsigned count;
    *bits = 0;
    if (rest == 0 || rest >= format.limit) return rest == 0;
    /* Scale the quotient to lie from 1 to 2, and then do long division. */
    for (; rest < divisor; exponent--) rest *= 2;
    for (; rest >= 2 * divisor; exponent++) divisor *= 2;
    for (count = 0; count <= format.fraction_bits; count++, rest *= 2) {
        significand = 2 * significand + (rest >= divisor);
        if (rest >= divisor) rest -= divisor;
    }
    /* There is never a tie: a quotient that ends has no more bits than n. */
    significand += rest > divisor;
    /* The significand's leading 1 adds the last 1 to the exponent. */
    *bits = ((op_private_word)(exponent - 1) << format.fraction_bits) + significand;
    if (key < zero) *bits |= zero;
    return true;
}

/* Finds the key of n for the float that has `bits`. Returns false if it has none. */
static inline bool op_private_float_to_decimal(const op_private_node *node, op_private_word bits,
    op_private_word *key)
{
    op_private_decimals format = op_private_decimals_of(node);
    op_private_word sign = op_private_high_bit(node), factor = format.power_of_five;
    op_private_word product = 0, magnitude = 0, exact;
    /* The float times 10^k will be product / 2^shift. */
    int shift = format.bias - node->decimals - (int)((bits & ~sign) >> format.fraction_bits);
    unsigned place;
    for (; factor >> (OP_PRIVATE_WORD_BITS - 3) == 0; shift++) factor *= 2;
    /* Multiply by the significand from its lowest bit, and keep only the high word. */
    for (place = 0; place < format.fraction_bits; place++) {
        product = (product + (bits >> place & 1) * factor) / 2;
    }
    product += factor;
    if (shift < 1) return false;
    if (shift < (int)OP_PRIVATE_WORD_BITS) magnitude = ((product >> (shift - 1)) + 1) / 2;
    if (magnitude >= format.limit) return false;
    *key = bits & sign ? sign - magnitude : sign + magnitude;
    return op_private_decimal_to_float(node, *key, &exact) && exact == bits;
}
