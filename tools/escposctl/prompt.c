#include "escposctl/prompt.h"

#include <ctype.h>
#include <poll.h>
#include <stdio.h>
#include <unistd.h>

enum {
    PIPE_PATIENCE_MS = 200
};

bool prompt(char answer[ANSWER_SIZE], const char *question)
{
    struct pollfd input = {STDIN_FILENO, .events = POLLIN};
    size_t length = 0;
    char next = 0;

    if (isatty(STDIN_FILENO))
        fprintf(stderr, "%s ", question);
    else if (poll(&input, 1, PIPE_PATIENCE_MS) <= 0)
        return false;
    /* Unbuffered, so that the next question's poll() sees the next line. */
    while (length < ANSWER_SIZE - 1 && read(STDIN_FILENO, &next, 1) == 1 && next != '\n')
        if (length > 0 || !isspace((unsigned char)next))
            answer[length++] = next;
    while (length > 0 && isspace((unsigned char)answer[length - 1]))
        length--;
    answer[length] = 0;
    return length > 0 || next == '\n';
}
