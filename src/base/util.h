/* Small things that C lacks. */
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <sys/param.h> /* MIN and MAX */

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define DIV_ROUND_UP(n, divisor) (((n) + (divisor)-1) / (divisor))
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#define MUST_CHECK __attribute__((warn_unused_result))

#define MM_PER_INCH 25.4
#define POINTS_PER_INCH 72.0

static inline unsigned get_le16(const uint8_t *bytes)
{
    return bytes[0] | (unsigned)bytes[1] << 8;
}
