#include "formats/decode.h"

#include "base/memory.h"

#include <iconv.h>
#include <stdint.h>
#include <string.h>

static bool convert(bx_bytes *bytes, const char *encoding, const char *title, bx_error *error) {
    char *text, *from = bytes->data;
    size_t unread = bytes->size, room = 2 * unread;
    if (!BX_NEW(text, room + 1, error))
        return false;
    char *to = text;
    iconv_t converter = iconv_open("UTF-8", encoding);
    bool opened = (intptr_t)converter != -1;
    bool ok = opened && iconv(converter, &from, &unread, &to, &room) != (size_t)-1;
    if (opened)
        iconv_close(converter);
    free(bytes->data);
    *bytes = (bx_bytes){text, (size_t)(to - text)};
    return ok || bx_fail(error, "%s: this is not valid %s; save it as UTF-8", title, encoding);
}

/* By the byte-order mark or, without one, by the zero halves of the first two characters. */
static const char *wide_encoding(bx_bytes bytes) {
    const unsigned char *at = (const unsigned char *)bytes.data;
    if (bytes.size < 4)
        return NULL;
    if ((at[0] == 0xff && at[1] == 0xfe) || (at[0] && !at[1] && at[2] && !at[3]))
        return at[2] || at[3] ? "UTF-16LE" : "UTF-32LE";
    if ((at[0] == 0xfe && at[1] == 0xff) || (!at[0] && at[1] && !at[2] && at[3]))
        return "UTF-16BE";
    return NULL;
}

static void unify_line_ends(bx_bytes *bytes) {
    char *to = memchr(bytes->data, '\r', bytes->size), *end = bytes->data + bytes->size;
    if (!to)
        return;
    for (const char *from = to; from < end; from++)
        if (*from != '\r')
            *to++ = *from;
        else if (from[1] != '\n')
            *to++ = '\n';
    *to = '\0';
    bytes->size = (size_t)(to - bytes->data);
}

bool bx_decode(bx_bytes *bytes, const char *title, bx_error *error) {
    const char *encoding = wide_encoding(*bytes);
    if (encoding && !convert(bytes, encoding, title, error))
        return false;
    while (strncmp(bytes->data, "\xef\xbb\xbf", 3) == 0) {
        bytes->size -= 3;
        memmove(bytes->data, bytes->data + 3, bytes->size + 1);
    }
    unify_line_ends(bytes);
    /* The end-of-file mark of DOS. */
    if (bytes->size > 0 && bytes->data[bytes->size - 1] == '\x1a')
        bytes->data[--bytes->size] = '\0';
    if (strlen(bytes->data) == bytes->size)
        return true;
    size_t line = 1;
    for (const char *at = bytes->data; *at; at++)
        line += *at == '\n';
    return bx_fail(error, "%s:%zu: binary data (a zero byte); give a text file, plain or packed",
                   title, line);
}
