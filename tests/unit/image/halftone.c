#include "image/halftone.h"

#include <stdlib.h>
#include <string.h>

#include "image/bitmap.h"
#include "unit/unit.h"

enum {
    WIDTH = 150,
    HEIGHT = 120,
};

struct page {
    int width;
    uint8_t gray[HEIGHT][WIDTH];
};

static struct page white_page(int width)
{
    struct page page = {.width = width};

    memset(page.gray, 255, sizeof(page.gray));
    return page;
}

static void fill(struct page *page, int left, int top, int width, int height, uint8_t gray)
{
    for (int y = top; y < MIN(top + height, HEIGHT); y++)
        for (int x = left; x < MIN(left + width, page->width); x++)
            page->gray[y][x] = gray;
}

static struct bitmap print(const struct page *page, struct halftone_options options)
{
    struct halftone *halftone = halftone_new(page->width, &options);
    struct bitmap dots;

    ck_assert_int_eq(bitmap_init(&dots, page->width, HEIGHT), 0);
    for (unsigned in = 0, out = 0; out < HEIGHT; in++) {
        const uint8_t *row = halftone_row(halftone, in < HEIGHT ? page->gray[in] : NULL);

        if (row)
            memcpy(bitmap_row(&dots, out++), row, dots.stride);
    }
    halftone_free(halftone);
    return dots;
}

static int count_dots(const struct page *page, struct halftone_options options, int left, int top,
                      int width, int height)
{
    struct bitmap dots = print(page, options);
    int count = 0;

    for (int y = top; y < top + height; y++)
        for (int x = left; x < left + width; x++)
            count += bitmap_get(&dots, x, y);
    bitmap_release(&dots);
    return count;
}

/* ---- The plain version of Auto, one pixel at a time. */

static void find_extremes(const struct page *page, int x, int y, int reach, int *low, int *high)
{
    *low = 255, *high = 0;
    for (int v = y - reach; v <= y + reach; v++) {
        for (int u = x - reach; u <= x + reach; u++) {
            int gray = u < 0 || v < 0 || u >= page->width || v >= HEIGHT ? 255 : page->gray[v][u];

            *low = MIN(*low, gray);
            *high = MAX(*high, gray);
        }
    }
}

static bool square_has_paper(const struct page *page, int left, int top)
{
    for (int y = top; y < top + 16; y++)
        for (int x = left; x < left + 16; x++)
            if (page->gray[y][x] >= 252)
                return true;
    return false;
}

static int plain_level(const struct page *page, const struct page *zone, int x, int y)
{
    int gray = page->gray[y][x], low, high;

    if (zone->gray[y][x]) {
        find_extremes(page, x, y, 2, &low, &high);
        return gray <= 231 && 2 * (255 - gray) >= 255 - low ? 0 : 255;
    }
    find_extremes(page, x, y, 1, &low, &high);
    if (high - low >= 112)
        return 2 * gray <= low + high ? 0 : 255;
    return gray <= 12 ? 0 : gray >= 243 ? 255 : gray;
}

static void plain_auto(const struct page *page, struct page *result)
{
    struct page zone = white_page(page->width);
    int errors[HEIGHT + 1][WIDTH + 2] = {{0}};

    for (int y = 0; y + 16 <= HEIGHT; y++)
        for (int x = 0; x + 16 <= page->width; x++)
            if (!square_has_paper(page, x, y))
                fill(&zone, MAX(x - 8, 0), MAX(y - 8, 0), MIN(x, 8) + 24, MIN(y, 8) + 24, 0);

    for (int y = 0; y < HEIGHT; y++) {
        int step = y % 2 ? -1 : 1;

        for (int x = y % 2 ? page->width - 1 : 0; x >= 0 && x < page->width; x += step) {
            int level = plain_level(page, &zone, x, y);
            int wanted = level == 0 || level == 255 ? level : level + (errors[y][x + 1] >> 4);

            result->gray[y][x] = wanted < 128 ? 0 : 255;
            int error = wanted - result->gray[y][x];
            errors[y][x + 1 + step] += 7 * error;
            errors[y + 1][x + 1 - step] += 3 * error;
            errors[y + 1][x + 1] += 5 * error;
            errors[y + 1][x + 1 + step] += error;
        }
    }
}

START_TEST(auto_equals_its_plain_version)
{
    uint64_t seed = _i;
    struct page page = white_page(1 + unit_random(&seed) % WIDTH), expected;

    for (int shape = 0; shape < 25; shape++) {
        int left = unit_random(&seed) % WIDTH, top = unit_random(&seed) % HEIGHT;
        int width = 1 + unit_random(&seed) % 40, height = 1 + unit_random(&seed) % 40;

        fill(&page, left, top, shape % 3 ? width % 5 : width, height, unit_random(&seed));
    }
    plain_auto(&page, &expected);

    struct bitmap dots = print(&page, (struct halftone_options){HALFTONE_AUTO, 0, false});
    int wrong = 0;
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < (int)dots.stride * 8; x++)
            wrong += bitmap_get(&dots, x, y) != (x < page.width && expected.gray[y][x] == 0);
    ck_assert_int_eq(wrong, 0);
    bitmap_release(&dots);
}
END_TEST

/* ---- What users see. */

START_TEST(auto_prints_grey_strokes_solid)
{
    const struct halftone_options options = {HALFTONE_AUTO, 0, false};
    struct page page = white_page(WIDTH);

    fill(&page, 10, 10, 6, 60, 160);
    fill(&page, 30, 90, 100, 1, 221);
    ck_assert_int_eq(count_dots(&page, options, 0, 0, WIDTH, HEIGHT), 6 * 60 + 100);
}
END_TEST

START_TEST(auto_keeps_black_bars_sharp_on_a_grey_ground)
{
    const struct halftone_options options = {HALFTONE_AUTO, 0, false};
    struct page page = white_page(WIDTH);

    fill(&page, 0, 0, WIDTH, HEIGHT, 200);
    fill(&page, 49, 20, 5, 60, 150);
    fill(&page, 50, 20, 3, 60, 0);
    ck_assert_int_eq(count_dots(&page, options, 49, 20, 5, 60), 3 * 60);
    ck_assert_int_eq(count_dots(&page, options, 50, 20, 3, 60), 3 * 60);
}
END_TEST

START_TEST(dithering_keeps_each_tone)
{
    static const enum halftone_method methods[] = {HALFTONE_AUTO, HALFTONE_DIFFUSION,
                                                   HALFTONE_ORDERED};

    for (int gray = 20; gray < 240; gray += 20) {
        struct page page = white_page(WIDTH);
        int expected = 96 * 96 * (255 - gray) / 255;

        fill(&page, 0, 0, WIDTH, HEIGHT, gray);
        ck_assert_int_le(
            abs(count_dots(&page, (struct halftone_options){methods[_i], 0, false}, 8, 8, 96, 96) -
                expected),
            96);
        ck_assert_int_le(
            abs(count_dots(&page, (struct halftone_options){methods[_i], 0, true}, 8, 8, 96, 96) -
                expected / 2),
            2 * 96);
    }
}
END_TEST

START_TEST(threshold_splits_at_the_middle)
{
    struct page page = white_page(WIDTH);

    fill(&page, 0, 0, 40, HEIGHT, 127);
    fill(&page, 40, 0, 40, HEIGHT, 128);
    ck_assert_int_eq(count_dots(&page, (struct halftone_options){HALFTONE_THRESHOLD, 0, false}, 0,
                                0, WIDTH, HEIGHT),
                     40 * HEIGHT);
}
END_TEST

START_TEST(each_step_of_darkness_adds_dots_but_leaves_paper_white)
{
    struct page page = white_page(WIDTH);
    int previous = 0;

    fill(&page, 0, 0, 100, HEIGHT, 128);
    for (int darkness = -MAX_DARKNESS; darkness <= MAX_DARKNESS; darkness++) {
        struct halftone_options options = {HALFTONE_AUTO, darkness, false};
        int count = count_dots(&page, options, 0, 0, 100, HEIGHT);

        ck_assert_int_gt(count, previous);
        ck_assert_int_eq(count_dots(&page, options, 100, 0, 50, HEIGHT), 0);
        previous = count;
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, auto_equals_its_plain_version, 0, 40);
    tcase_add_test(tests, auto_prints_grey_strokes_solid);
    tcase_add_test(tests, auto_keeps_black_bars_sharp_on_a_grey_ground);
    tcase_add_loop_test(tests, dithering_keeps_each_tone, 0, 3);
    tcase_add_test(tests, threshold_splits_at_the_middle);
    tcase_add_test(tests, each_step_of_darkness_adds_dots_but_leaves_paper_white);
}
