/* Questions to the person at the terminal. */
#pragma once

#include <stdbool.h>

#include "base/util.h"

enum {
    ANSWER_SIZE = 256
};

/*
 * Asks on stderr and reads a line, without the white space around it. False if nobody answers:
 * stdin has ended, or is no terminal and holds nothing. So a script is never kept waiting.
 */
bool prompt(char answer[ANSWER_SIZE], const char *question);
