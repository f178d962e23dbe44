#include "escposctl/output.h"

#include <stdarg.h>
#include <stdio.h>

#include "control/lack.h"

enum {
    NAME_COLUMNS = 20
};

/* The length of the printable UTF-8 character at `text`, or 0. */
static size_t measure_character(const uint8_t *text)
{
    static const uint32_t least[] = {[2] = 0xa0, [3] = 0x800, [4] = 0x10000};
    size_t length = text[0] >= 0xf0 ? 4 : text[0] >= 0xe0 ? 3 : 2;
    uint32_t point = text[0] & 0xff >> (length + 1);

    if (text[0] < 0xc0 || text[0] > 0xf4)
        return text[0] >= ' ' && text[0] <= '~';
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        point = point << 6 | (text[i] & 0x3f);
    }
    return point >= least[length] && point <= 0x10ffff && point >> 11 != 0xd800 >> 11 ? length : 0;
}

static void write_escaped(FILE *stream, const char *text, bool json)
{
    while (*text) {
        size_t length = measure_character((const uint8_t *)text);

        if (json && (*text == '"' || *text == '\\'))
            fputc('\\', stream);
        if (length == 0)
            fprintf(stream, json ? "\\u%04x" : "\\x%02x", (uint8_t)*text++);
        fwrite(text, 1, length, stream);
        text += length;
    }
}

PRINTF_LIKE(1, 0) static void say(const char *format, va_list arguments)
{
    char message[1024];

    vsnprintf(message, sizeof(message), format, arguments);
    fputs("escposctl: ", stderr);
    write_escaped(stderr, message, false);
    fputc('\n', stderr);
}

void note(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
}

enum exit_code fail(enum exit_code code, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
    return code;
}

enum exit_code check_built(int result, const struct error *error)
{
    if (result >= 0)
        return EXIT_DONE;
    return fail(result == CONTROL_LACKS ? EXIT_LACKING : EXIT_USAGE, "%s", error->message);
}

void print_text(const char *text)
{
    write_escaped(stdout, text, false);
}

void print_json_string(const char *text)
{
    putchar('"');
    write_escaped(stdout, text, true);
    putchar('"');
}

static void begin_field(struct record *record, const char *name)
{
    if (record->json) {
        fputs(record->fields ? ", " : "{", stdout);
        print_json_string(name);
        fputs(": ", stdout);
    } else {
        printf("%-*s ", NAME_COLUMNS, name);
    }
    record->fields++;
}

static void end_field(const struct record *record)
{
    if (!record->json)
        putchar('\n');
}

void record_text(struct record *record, const char *name, const char *value)
{
    if (!value && !record->json)
        return;
    begin_field(record, name);
    if (!value)
        fputs("null", stdout);
    else if (record->json)
        print_json_string(value);
    else
        print_text(value);
    end_field(record);
}

void record_number(struct record *record, const char *name, double value)
{
    begin_field(record, name);
    printf("%.10g", value);
    end_field(record);
}

void record_flag(struct record *record, const char *name, bool value)
{
    begin_field(record, name);
    if (record->json)
        fputs(value ? "true" : "false", stdout);
    else
        fputs(value ? "yes" : "no", stdout);
    end_field(record);
}

void record_list(struct record *record, const char *name, const char *const *values, size_t count)
{
    begin_field(record, name);
    fputs(record->json ? "[" : count ? "" : "none", stdout);
    for (size_t i = 0; i < count; i++) {
        fputs(i ? ", " : "", stdout);
        if (record->json)
            print_json_string(values[i]);
        else
            print_text(values[i]);
    }
    fputs(record->json ? "]" : "\n", stdout);
}

void record_close(struct record *record)
{
    if (record->json)
        fputs(record->fields ? "}" : "{}", stdout);
    record->fields = 0;
}

void record_end(struct record *record)
{
    record_close(record);
    if (record->json)
        putchar('\n');
}
