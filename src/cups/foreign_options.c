/* The options that people's scripts already pass to Epson's driver and to zj-58. */
#include <string.h>
#include <strings.h>

#include "cups/options.h"

/* A choice without an option of ours asks for nothing. */
static const struct synonym {
    const char *name, *value, *our_name, *our_value;
} synonyms[] = {
    {"TmxPaperCut", "NoCut", "CutMedia", "None"},
    {"TmxPaperCut", "CutPerJob", "CutMedia", "EndOfJob"},
    {"TmxPaperCut", "CutPerPage", "CutMedia", "EndOfPage"},
    {"TmxPaperReduction", "Off", "TrimBlank", "None"},
    {"TmxPaperReduction", "Top", "TrimBlank", "Top"},
    {"TmxPaperReduction", "Bottom", "TrimBlank", "Bottom"},
    {"TmxPaperReduction", "Both", "TrimBlank", "Both"},
    {"TmxBuzzerAndDrawer", "NotUsed", "CashDrawer", "None"},
    {"TmxBuzzerAndDrawer", "InternalBuzzer", "Buzzer", "Before"},
    {"TmxBuzzerAndDrawer", "ExternalBuzzer", "Buzzer", "Before"},
    {"TmxBuzzerAndDrawer", "OpenDrawer1", "CashDrawer", "Drawer1Before"},
    {"TmxBuzzerAndDrawer", "OpenDrawer2", "CashDrawer", "Drawer2Before"},
    {"CashDrawer1Setting", "None", NULL, NULL},
    {"CashDrawer1Setting", "1BeforePrinting", "CashDrawer", "Drawer1Before"},
    {"CashDrawer1Setting", "1AfterPrinting", "CashDrawer", "Drawer1After"},
    {"CashDrawer2Setting", "None", NULL, NULL},
    {"CashDrawer2Setting", "2BeforePrinting", "CashDrawer", "Drawer2Before"},
    {"CashDrawer2Setting", "2AfterPrinting", "CashDrawer", "Drawer2After"},
};

/* A choice such as "2feed9mm": its place in zj-58's menu, then the distance. */
static bool apply_feed_distance(struct invocation *invocation, const char *value)
{
    value += strspn(value, "0123456789");
    return strncasecmp(value, "feed", 4) == 0 && option_apply(invocation, "FeedAfter", value + 4);
}

bool foreign_option_apply(struct invocation *invocation, const char *name, const char *value)
{
    bool known = false;

    if (strcasecmp(name, "FeedDist") == 0)
        return apply_feed_distance(invocation, value);
    for (const struct synonym *at = synonyms; at < synonyms + ARRAY_SIZE(synonyms); at++) {
        if (strcasecmp(at->name, name) != 0)
            continue;
        known = true;
        if (strcasecmp(at->value, value) != 0)
            continue;
        if (strcasecmp(value, "InternalBuzzer") == 0 && invocation->model.buzzer_on_pin_5)
            invocation->model.buzzer = BUZZER_COMMAND_PIN_5;
        return !at->our_name || option_apply(invocation, at->our_name, at->our_value);
    }
    return !known;
}
