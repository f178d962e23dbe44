/* A page from which a person can see whether a model's data suits a printer, and what would. */
#pragma once

#include "job/settings.h"

int test_page_put(const struct model *model, const struct settings *settings, struct sink *out,
                  struct error *error) MUST_CHECK;
