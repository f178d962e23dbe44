#include "document/turner.h"

#include <stdlib.h>
#include <string.h>

#include "document/pixel.h"

struct orientation orientation_from_turns(unsigned turns, bool mirror)
{
    return (struct orientation){
        .flip_x = (turns == 1 || turns == 2) != mirror,
        .flip_y = turns >= 2,
        .transpose = turns % 2,
    };
}

static const uint8_t *read_row(void *source, struct error *error)
{
    struct turner *turner = source;
    const struct picture *from = &turner->source;
    struct orientation how = turner->orientation;
    size_t size = pixel_size(from->format);
    unsigned row = turner->next_row++;

    (void)error;
    for (unsigned i = 0; i < (how.transpose ? from->height : from->width); i++) {
        size_t x = how.transpose ? row : i, y = how.transpose ? i : row;

        x = how.flip_x ? from->width - 1 - x : x;
        y = how.flip_y ? from->height - 1 - y : y;
        for (size_t byte = 0; byte < size; byte++)
            turner->row[i * size + byte] = turner->pixels[(y * from->width + x) * size + byte];
    }
    return turner->row;
}

int turner_apply(struct turner *turner, struct picture *picture, struct orientation orientation,
                 struct error *error)
{
    const struct picture *from = &turner->source;
    size_t row_size = picture_row_size(picture);

    *turner = (struct turner){.source = *picture, .orientation = orientation};
    if (!orientation.flip_x && !orientation.flip_y && !orientation.transpose)
        return 0;

    if (orientation.transpose) {
        picture->width = from->height;
        picture->height = from->width;
    }
    picture->read_row = read_row;
    picture->source = turner;
    turner->pixels = calloc(from->height, row_size);
    turner->row = malloc(picture_row_size(picture));
    if (!turner->pixels || !turner->row)
        return error_set_errno(error, "Cannot turn the picture");

    for (size_t y = 0; y < from->height; y++) {
        const uint8_t *row = from->read_row(from->source, error);

        if (!row)
            return -1;
        memcpy(turner->pixels + y * row_size, row, row_size);
    }
    return 0;
}

void turner_release(struct turner *turner)
{
    free(turner->pixels);
    free(turner->row);
}
