/* Encodes a message alone. Returns the bytes written, or a negative error and writes nothing. */
static inline ptrdiff_t op_encode(const op_message *message, uint8_t *out, size_t capacity)
{
    op_private_writer writer;
    /* The first pass only checks and measures. */
    int error = op_private_write_message(&writer, message, NULL, NULL, capacity, 0);
    if (error < 0) return error;
    op_private_write_message(&writer, message, NULL, out, capacity, 0);
    return (ptrdiff_t)((writer.position + 7) / 8);
}

/*
 * Decodes a message that fills `bytes`. Returns 0, or a negative error. Strings, sequences and boxes
 * go in `arena`, which may be NULL if the type has none.
 */
static inline int op_decode(const uint8_t *bytes, size_t size, op_message *out, op_arena *arena)
{
    op_private_reader reader;
    if (size > (size_t)-1 / 8) return RLPC_ERROR_TRAILING_BYTES;
    reader.bytes = bytes;
    reader.position = 0;
    reader.end = 8 * size;
    return op_private_read_message(&reader, NULL, out, arena);
}

/* A packet that is being filled. Its members are private. */
typedef struct {
    op_private_histories histories;
    uint8_t *out;
    size_t capacity, position;
} op_packet;

static inline void op_packet_begin(op_packet *packet, uint8_t *out, size_t capacity)
{
    op_private_clear(&packet->histories, sizeof packet->histories);
    packet->out = out;
    packet->capacity = capacity;
    packet->position = 8;
    if (capacity > 0) out[0] = OP_VERSION;
}

/* Writes a message of a packet, and checks that there is still room for the end mark. */
static int op_private_push(op_private_writer *writer, const op_message *message,
    const op_private_histories *histories, uint8_t *out, size_t capacity, size_t position)
{
    op_private_write_message(writer, message, histories, out, capacity, position);
    /* A message that takes no bits is followed by a 0 bit, so that a reader can count it. */
    if (writer->position == position) op_private_write(writer, 0, 1);
    if (!op_private_fits(capacity, writer->position, 1)) {
        op_private_fail(&writer->walk, RLPC_ERROR_SHORT_BUFFER);
    }
    return writer->walk.error;
}

/*
 * Adds a message and returns 1. Returns 0 if it does not fit: then send this packet, and push the
 * message to the next. Returns a negative error if the message is invalid, or would not fit an empty
 * packet either. Unless it returns 1, the packet is as it was.
 */
static inline int op_packet_push(op_packet *packet, const op_message *message)
{
    op_private_writer writer;
    size_t capacity = packet->capacity, position = packet->position;
    int error = op_private_push(&writer, message, &packet->histories, NULL, capacity, position);
    if (error == RLPC_ERROR_SHORT_BUFFER) {
        /* This gives 0 if the message would fit an empty packet. */
        return op_private_push(&writer, message, NULL, NULL, capacity, 8);
    }
    if (error < 0) return error;
    op_private_push(&writer, message, &packet->histories, packet->out, capacity, position);
    op_private_copy(&packet->histories, &writer.walk.histories, sizeof packet->histories);
    packet->position = writer.position;
    return 1;
}

/* Marks the packet's end, and returns its size in bytes, or 0 if its capacity is under 2 bytes. */
static inline size_t op_packet_finish(op_packet *packet)
{
    size_t position = packet->position;
    if (!op_private_fits(packet->capacity, position, 1)) return 0;
    op_private_put(packet->out, &position, 0, 1);
    return (position + 7) / 8;
}

/* A packet that is being read. Its members are private. */
typedef struct {
    op_private_histories histories;
    const uint8_t *bytes;
    size_t position, end;
} op_packet_reader;

/*
 * Checks a packet's version and finds its end. Returns 0, or a negative error, after which the
 * reader has no messages.
 */
static inline int op_packet_open(op_packet_reader *packet, const uint8_t *bytes, size_t size)
{
    unsigned last;
    op_private_clear(packet, sizeof *packet);
    if (size > 0 && bytes[0] != OP_VERSION) return RLPC_ERROR_WRONG_VERSION;
    if (size < 2 || bytes[size - 1] == 0xFF) return RLPC_ERROR_TRUNCATED;
    if (size > (size_t)-1 / 8) return RLPC_ERROR_TRAILING_BYTES;
    packet->bytes = bytes;
    packet->position = 8;
    /* The end mark is the packet's last 0 bit. */
    packet->end = 8 * size - 1;
    for (last = bytes[size - 1]; last % 2 == 1; last /= 2) packet->end--;
    return 0;
}

/*
 * Decodes the next message and returns 1. Returns 0 at the packet's end, or a negative error. An
 * error leaves the reader as it was, so after RLPC_ERROR_ARENA_FULL you can call this again.
 */
static inline int op_packet_next(op_packet_reader *packet, op_message *out, op_arena *arena)
{
    op_private_reader reader;
    int error;
    if (packet->position == packet->end) return 0;
    reader.bytes = packet->bytes;
    reader.position = packet->position;
    reader.end = packet->end;
    error = op_private_read_message(&reader, &packet->histories, out, arena);
    if (error < 0) return error;
    op_private_copy(&packet->histories, &reader.walk.histories, sizeof packet->histories);
    /* Skip the bit that follows a message of no bits. */
    packet->position = reader.position + (reader.position == packet->position);
    return 1;
}
