#include "unit/unit.h"

#include <stdlib.h>

/* Only there to end a hang: emulated and sanitized runs are slow. */
enum {
    TIMEOUT_SECONDS = 300
};

uint32_t unit_random(uint64_t *state)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(*state >> 33);
}

const struct model *unit_model(const char *name)
{
    const struct model *model = model_find(name);

    ck_assert_msg(model, "no model %s", name);
    return model;
}

int main(int argc, char **argv)
{
    Suite *suite = suite_create(argc > 0 ? argv[0] : "unit");
    TCase *tests = tcase_create("all");

    tcase_set_timeout(tests, TIMEOUT_SECONDS);
    add_tests(tests);
    suite_add_tcase(suite, tests);

    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
