#include "formats/csv.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

/* Apostrophes of the text's own are looked past, so that guarding can always be undone. */
static bool needs_guard(const char *text) {
    text += strspn(text, "'");
    double number;
    return *text && strchr("=+-@\t\r", *text) &&
           !(bx_parse_real(text, &number) && isfinite(number));
}

void bx_csv_put_text(FILE *stream, const char *text, bool guard) {
    bool quoted = strpbrk(text, ",\"\n\r\t") || *text == ' ' || bx_ends_with(text, " ");
    if (quoted)
        fputc('"', stream);
    if (guard && needs_guard(text))
        fputc('\'', stream);
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', stream);
        fputc(*text, stream);
    }
    if (quoted)
        fputc('"', stream);
}

void bx_csv_put_next_real(FILE *stream, double value) {
    fputc(',', stream);
    if (!isnan(value))
        fputs(bx_real_text(value).text, stream);
}

const char *bx_csv_unguard(const char *text) {
    return text + (*text == '\'' && needs_guard(text));
}

bool bx_csv_next_cell(bx_lines *lines, char separator, char **cell) {
    char *from = lines->line ? lines->line + strspn(lines->line, " ") : NULL, *to = from;
    *cell = from;
    if (!from)
        return true;
    if (*from == '"') {
        for (from++; *from && (*from != '"' || from[1] == '"'); from++) {
            from += *from == '"';
            *to++ = *from;
        }
        bool closed = *from == '"';
        from += closed + strspn(from + closed, " ");
        if (!closed || (*from && *from != separator))
            return bx_line_fail(lines, "a quoted cell does not end properly; double each quote "
                                       "inside it, and close it with one");
    } else {
        to = from = strchrnul(from, separator);
        while (to > *cell && to[-1] == ' ')
            to--;
    }
    lines->line = *from ? from + 1 : NULL;
    *to = '\0';
    return true;
}
