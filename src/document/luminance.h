/* The grey of a colour, by the weights of ITU-R BT.601. */
#pragma once

#include <stdint.h>

static inline uint8_t luminance(uint8_t red, uint8_t green, uint8_t blue)
{
    return (uint16_t)(77 * red + 150 * green + 29 * blue) >> 8;
}
