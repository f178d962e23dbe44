/*
 * Along each axis, think of a length of (old count x new count): an old pixel is `new count` long
 * and a new one `old count`, so all overlaps are whole numbers.
 */
#include "image/resample.h"

#include <stdlib.h>
#include <string.h>

struct resampler {
    const struct picture *source;
    unsigned width, height, channels;
    uint8_t *converted; /* a source row in the new format */
    uint32_t *across;   /* that row, scaled across: sums of weight source->width */
    unsigned unused;    /* how much of that row is still to be shared out */
    uint64_t *sums;
    uint8_t *row;
};

struct resampler *resampler_new(const struct picture *source, unsigned width, unsigned height,
                                enum pixel_format format)
{
    struct resampler *resampler = malloc(sizeof(*resampler));
    unsigned channels = format == PIXELS_RGB ? 3 : 1;

    if (!resampler)
        return NULL;
    *resampler = (struct resampler){
        .source = source,
        .width = width,
        .height = height,
        .channels = channels,
        .converted = malloc(source->width),
        .across = calloc((size_t)width * channels, sizeof(uint32_t)),
        .sums = calloc((size_t)width * channels, sizeof(uint64_t)),
        .row = calloc(width, channels),
    };
    if (resampler->converted && resampler->across && resampler->sums && resampler->row)
        return resampler;
    resampler_free(resampler);
    return NULL;
}

void resampler_free(struct resampler *resampler)
{
    if (!resampler)
        return;
    free(resampler->converted);
    free(resampler->across);
    free(resampler->sums);
    free(resampler->row);
    free(resampler);
}

static const uint8_t *read_converted(struct resampler *resampler, struct error *error)
{
    const struct picture *source = resampler->source;
    const uint8_t *row = source->read_row(source->source, error);
    uint8_t *gray = resampler->converted;

    if (!row || source->format == PIXELS_GRAY || resampler->channels == 3)
        return row;
    if (source->format == PIXELS_DOTS)
        for (unsigned x = 0; x < source->width; x++)
            gray[x] = row[x / 8] & 0x80 >> x % 8 ? 0 : 255;
    else
        for (unsigned x = 0; x < source->width; x++, row += 3)
            gray[x] = pixel_gray(row);
    return gray;
}

static void scale_across(struct resampler *resampler, const uint8_t *row)
{
    unsigned channels = resampler->channels;

    for (unsigned channel = 0; channel < channels; channel++) {
        size_t from = channel;
        unsigned unused = resampler->width;

        for (unsigned x = 0; x < resampler->width; x++) {
            uint32_t sum = 0;

            for (unsigned wanted = resampler->source->width, share; wanted > 0; wanted -= share) {
                if (unused == 0) {
                    from += channels;
                    unused = resampler->width;
                }
                share = MIN(wanted, unused);
                sum += share * row[from];
                unused -= share;
            }
            resampler->across[x * channels + channel] = sum;
        }
    }
}

const uint8_t *resampler_read_row(struct resampler *resampler, struct error *error)
{
    const struct picture *source = resampler->source;
    size_t size = (size_t)resampler->width * resampler->channels;

    if (source->width == resampler->width && source->height == resampler->height)
        return read_converted(resampler, error);

    memset(resampler->sums, 0, size * sizeof(*resampler->sums));
    for (unsigned wanted = source->height, share; wanted > 0; wanted -= share) {
        if (resampler->unused == 0) {
            const uint8_t *row = read_converted(resampler, error);

            if (!row)
                return NULL;
            scale_across(resampler, row);
            resampler->unused = resampler->height;
        }
        share = MIN(wanted, resampler->unused);
        for (size_t i = 0; i < size; i++)
            resampler->sums[i] += (uint64_t)share * resampler->across[i];
        resampler->unused -= share;
    }

    double weight = 1 / ((double)source->width * source->height);
    for (size_t i = 0; i < size; i++)
        resampler->row[i] = (int)((double)(int64_t)resampler->sums[i] * weight + 0.501);
    return resampler->row;
}
