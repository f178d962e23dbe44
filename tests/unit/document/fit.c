#include "document/fit.h"

#include "unit/unit.h"

static void random_span(uint64_t *seed, int length, int *start, int *end)
{
    *start = unit_random(seed) % length;
    *end = *start + 1 + unit_random(seed) % (length - *start);
}

static struct extent random_extent(uint64_t *seed)
{
    struct extent extent = {.width = 1 + unit_random(seed) % 2000};

    extent.height = 1 + unit_random(seed) % 2000;
    random_span(seed, extent.width, &extent.ink.left, &extent.ink.right);
    random_span(seed, extent.height, &extent.ink.top, &extent.ink.bottom);
    return extent;
}

static bool lands_on(const struct paper *paper, const struct placement *place, struct box ink)
{
    double rounding = 0.501;

    return ink.left * place->scale + place->x >= -rounding &&
           ink.right * place->scale + place->x <= paper->width + rounding &&
           ink.top * place->scale + place->y >= -rounding &&
           (!paper->rows || ink.bottom * place->scale + place->y <= paper->rows + rounding);
}

START_TEST(ink_lands_on_the_paper_and_is_shrunk_or_turned_only_if_it_must_be)
{
    struct paper paper = {.width = 480, .rows = _i ? 320 : 0, .dpi_x = 203.2, .dpi_y = 203.2};
    uint64_t seed = 1;

    for (int round = 0; round < 20000; round++) {
        struct extent extent = random_extent(&seed);
        struct layout layout = {.scaling = round % SCALING_NONE};
        struct placement place = fit_place(&paper, &layout, &extent);
        struct box ink = extent.ink;
        unsigned width = ink.right - ink.left, height = ink.bottom - ink.top;
        bool fits = width <= paper.width && (!paper.rows || height <= paper.rows);
        bool fits_turned = height <= paper.width && width <= paper.rows;

        if (place.turned)
            ink = (struct box){ink.top, extent.width - ink.right, ink.bottom,
                               extent.width - ink.left};
        ck_assert(lands_on(&paper, &place, ink) && place.turned == (!fits && fits_turned) &&
                  (place.scale < 1) == (!fits && !fits_turned) &&
                  (place.scale <= 1 || layout.scaling != SCALING_AUTO));
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, ink_lands_on_the_paper_and_is_shrunk_or_turned_only_if_it_must_be, 0,
                        2);
}
