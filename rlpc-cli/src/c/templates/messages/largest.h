/* The most bits in a message, the most bytes in one alone, and a packet size that takes any one. */
#define OP_MAX_BITS $bits$u
#define OP_MAX_SIZE $size$u
#define OP_MAX_SIZE_IN_PACKET $packet_size$u
