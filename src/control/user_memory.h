/* GS ( C: records of text that a printer keeps for its host, each under a two-character key. */
#pragma once

#include "control/dialogue.h"

enum {
    USER_MEMORY_KEY_LENGTH = 2,
    USER_MEMORY_MAX_RECORD = 65530,
};

/* Checks a key, and a record for it unless that is NULL. The functions below trust both. */
int user_memory_check(const char *key, const char *record, struct error *error) MUST_CHECK;

/* Both append to a sink to memory: the keys one after another, or a record, if there is one. */
int user_memory_list(const struct dialogue *dialogue, struct sink *keys,
                     struct error *error) MUST_CHECK;
int user_memory_read(const struct dialogue *dialogue, const char *key, struct sink *record,
                     struct error *error) MUST_CHECK;

/* Stores a record, or deletes it if `record` is empty, and reads the result back. */
int user_memory_write(const struct dialogue *dialogue, const char *key, const char *record,
                      struct error *error) MUST_CHECK;

int user_memory_clear(const struct dialogue *dialogue, struct error *error) MUST_CHECK;

/* Gives the bytes in use and the bytes left, as decimal text. */
int user_memory_measure(const struct dialogue *dialogue, char used[REPLY_MAX], char left[REPLY_MAX],
                        struct error *error) MUST_CHECK;
