#include "image/picture.h"

#include <math.h>

int picture_check_size(const struct picture *picture, struct error *error)
{
    if (picture->width == 0 || picture->height == 0)
        return error_set(error, "The page has no pixels");
    if (picture->width > MAX_PICTURE_WIDTH)
        return error_set(error, "The page is %u pixels wide; the limit is %d", picture->width,
                         MAX_PICTURE_WIDTH);

    double metres = picture->height / picture->dpi_y * MM_PER_INCH / 1000;
    if (metres > MAX_PICTURE_METRES)
        return error_set(error, "The page is %.0f m long; the limit is %d m", ceil(metres),
                         MAX_PICTURE_METRES);
    return 0;
}
