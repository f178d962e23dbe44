/* What each language provides. Outside src/lang, use language.h. */
#pragma once

#include "lang/language.h"

struct language_operations {
    void (*initialize)(const struct model *model, struct sink *out);
    void (*set_up)(const struct model *model, struct sink *out, const struct head_setup *setup);
    void (*band)(const struct model *model, struct sink *out, const struct band *band);
    void (*feed)(const struct model *model, struct sink *out, unsigned rows);
    /* Sends the model's cut command; the caller has fed what that needs. */
    void (*cut)(const struct model *model, struct sink *out, enum cut_type type);
    void (*pulse)(struct sink *out, unsigned drawer, unsigned ms);
    void (*beep)(const struct model *model, struct sink *out);
};

extern const struct language_operations escpos_operations, star_operations, citizen_operations;

/* ESC/POS pictures, by the model's image command. */
void escpos_band(const struct model *model, struct sink *out, const struct band *band);
void escpos_feed(const struct model *model, struct sink *out, unsigned rows);

/* Citizen's drawer commands are Star's. */
void star_pulse(struct sink *out, unsigned drawer, unsigned ms);

/* Repeats `first second n` until the n add up to `total`. A `first` of 0 is left out. */
void put_in_steps(struct sink *out, uint8_t first, uint8_t second, unsigned total, unsigned step);
