#include "text/typescript.h"

#include <stdbool.h>
#include <string.h>

#include "lang/sink.h"

enum {
    TAB_COLUMNS = 8,
    MAX_MARKS = 30, /* on one letter, as in Unicode's stream-safe format */
    MAX_LINE_BYTES = 4096,

    NEXT_LINE = 0x85,
    SOFT_HYPHEN = 0xad,
    ZERO_WIDTH_SPACE = 0x200b,
    LINE_SEPARATOR = 0x2028,
    PARAGRAPH_SEPARATOR = 0x2029,
    BYTE_ORDER_MARK = 0xfeff,
};

struct typist {
    struct typescript *script;
    unsigned columns, lines_per_page;

    GString *line;
    unsigned column;
    size_t last_word;  /* where in `line` it starts; 0 if it is the first */
    unsigned spaces;   /* that wait for a letter to follow */
    unsigned page_top; /* the page's first line */
};

unsigned text_columns(const char *text, size_t length)
{
    unsigned columns = 0;

    for (const char *end = text + length; text < end; text = g_utf8_next_char(text)) {
        gunichar character = g_utf8_get_char(text);

        if (!g_unichar_iszerowidth(character))
            columns += g_unichar_iswide(character) ? 2 : 1;
    }
    return columns;
}

static void end_page(struct typist *typist)
{
    typist->page_top = typist->script->lines->len;
    g_array_append_val(typist->script->page_ends, typist->page_top);
}

/* Ends the line after `length` of its bytes. The rest begins the next. */
static void end_line_at(struct typist *typist, size_t length)
{
    GPtrArray *lines = typist->script->lines;

    if (typist->lines_per_page && lines->len - typist->page_top == typist->lines_per_page)
        end_page(typist);
    g_ptr_array_add(lines, g_strchomp(g_strndup(typist->line->str, length)));
    g_string_erase(typist->line, 0, length);
    typist->column = text_columns(typist->line->str, typist->line->len);
    typist->last_word = 0;
    typist->spaces = 0;
}

static void end_line(struct typist *typist)
{
    end_line_at(typist, typist->line->len);
}

/* Wraps before the word, if that helps. Wide characters need no space between them to wrap. */
static void make_room(struct typist *typist, unsigned columns, bool wide)
{
    if (typist->column + typist->spaces + columns <= typist->columns)
        return;
    if (typist->last_word && !typist->spaces && !wide)
        end_line_at(typist, typist->last_word);
    if (typist->line->len && typist->column + typist->spaces + columns > typist->columns)
        end_line(typist);
    typist->spaces = 0;
}

static void type_letter(struct typist *typist, const char *letter, size_t length)
{
    unsigned columns = text_columns(letter, length);

    /* Marks take no columns, so only this bounds the work that a line of them makes. */
    if (typist->line->len > MAX_LINE_BYTES)
        end_line(typist);
    make_room(typist, columns, g_unichar_iswide(g_utf8_get_char(letter)));
    if (typist->spaces && typist->line->len)
        typist->last_word = typist->line->len + typist->spaces;
    typist->column += typist->spaces + columns;
    for (; typist->spaces; typist->spaces--)
        g_string_append_c(typist->line, ' ');
    g_string_append_len(typist->line, letter, length);
}

static bool is_invisible(gunichar character)
{
    return character == BYTE_ORDER_MARK || character == SOFT_HYPHEN ||
           character == ZERO_WIDTH_SPACE;
}

static bool is_mark(gunichar character)
{
    return character >= 0x80 && !is_invisible(character) &&
           (g_unichar_ismark(character) || g_unichar_iszerowidth(character));
}

/* Types a letter with its marks. They are composed here, as GLib is slow to do it for a file. */
static const char *type_cluster(struct typist *typist, const char *text)
{
    const char *end = g_utf8_next_char(text);

    for (unsigned marks = 0; marks < MAX_MARKS && is_mark(g_utf8_get_char(end)); marks++)
        end = g_utf8_next_char(end);
    if (end == text + 1) {
        type_letter(typist, text, 1);
        return end;
    }

    g_autofree char *composed = g_utf8_normalize(text, end - text, G_NORMALIZE_NFC);
    size_t length = strlen(composed);

    if (text_columns(composed, length) <= typist->columns)
        type_letter(typist, composed, length);
    else
        for (const char *part = composed; *part; part = g_utf8_next_char(part))
            type_letter(typist, part, g_utf8_next_char(part) - part);
    return end;
}

/* Skips the rest of a terminal's colour sequence, such as ESC [ 1 ; 31 m. */
static const char *skip_colour(const char *text)
{
    const char *end = *text == '[' ? text + 1 + strspn(text + 1, "0123456789;") : text;

    return end > text && *end == 'm' ? end + 1 : text;
}

/* Types what `text` starts with, and returns what follows. */
static const char *type_next(struct typist *typist, const char *text)
{
    gunichar character = g_utf8_get_char(text);
    const char *next = g_utf8_next_char(text);

    switch (character) {
    case ' ':
        typist->spaces++;
        return next;
    case '\t':
        typist->spaces += TAB_COLUMNS - (typist->column + typist->spaces) % TAB_COLUMNS;
        return next;
    case '\r':
        end_line(typist);
        /* CR CR LF is what a second conversion to Windows's line ends leaves. */
        return *next == '\n' ? next + 1 : strncmp(next, "\r\n", 2) == 0 ? next + 2 : next;
    case '\n':
    case '\v':
    case NEXT_LINE:
    case LINE_SEPARATOR:
    case PARAGRAPH_SEPARATOR:
        end_line(typist);
        return next;
    case '\f':
        if (typist->line->len)
            end_line(typist);
        typist->spaces = 0;
        end_page(typist);
        return next;
    default:
        break;
    }
    if (g_unichar_iscntrl(character)) {
        typist->script->controls++;
        return character == ESC ? skip_colour(next) : next;
    }
    return is_invisible(character) ? next : type_cluster(typist, text);
}

static bool is_too_long(const struct typescript *script)
{
    return MAX(script->lines->len, script->page_ends->len) > TEXT_MAX_LINES;
}

static bool has_letters(const GPtrArray *lines, unsigned first)
{
    for (unsigned i = first; i < lines->len; i++)
        if (*(const char *)lines->pdata[i])
            return true;
    return false;
}

int typescript_init(struct typescript *script, const GString *utf8, unsigned columns,
                    unsigned lines_per_page, struct error *error)
{
    g_autoptr(GString) line = g_string_new(NULL);
    struct typist typist = {
        .script = script, .columns = columns, .lines_per_page = lines_per_page, .line = line};

    *script = (struct typescript){
        .lines = g_ptr_array_new_with_free_func(g_free),
        .page_ends = g_array_new(FALSE, FALSE, sizeof(unsigned)),
    };
    for (const char *text = utf8->str; text < utf8->str + utf8->len && !is_too_long(script);)
        text = type_next(&typist, text);
    if (line->len)
        end_line(&typist);
    /* Line ends after the last form feed, or past a full label, start no page. */
    if (script->page_ends->len == 0 || has_letters(script->lines, typist.page_top))
        end_page(&typist);

    if (!is_too_long(script))
        return 0;
    typescript_release(script);
    return error_set(error, "The text is too long; the limit is %d lines", TEXT_MAX_LINES);
}

void typescript_release(struct typescript *script)
{
    g_ptr_array_unref(script->lines);
    g_array_unref(script->page_ends);
}

struct text_page typescript_page(const struct typescript *script, unsigned number)
{
    unsigned first = number > 1 ? g_array_index(script->page_ends, unsigned, number - 2) : 0;
    unsigned count = g_array_index(script->page_ends, unsigned, number - 1) - first;

    return (struct text_page){count ? (const char *const *)script->lines->pdata + first : NULL,
                              count};
}
