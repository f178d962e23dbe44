/* What every unit test program shares. */
#pragma once

#include <check.h>
#include <stdint.h>

#include "model/model.h"

/* Each test program defines this; unit.c has the main. */
void add_tests(TCase *tests);

/* The next number of a seeded sequence that is the same on every machine. */
uint32_t unit_random(uint64_t *state);

/* The model of that name, which must exist. */
const struct model *unit_model(const char *name);
