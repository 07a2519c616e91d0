#include "formats/detect.h"

#include "base/memory.h"

#include <string.h>

typedef struct {
    const char *sign;
    bx_format format;
    const char *foreign; /* the name of a format that is not read */
} clue;

static const clue LINE_STARTS[] = {
    {"%%MatrixMarket", BX_FORMAT_MTX, NULL},
    {"*Vertices", BX_FORMAT_PAJEK, NULL},
    {"*Network", BX_FORMAT_PAJEK, NULL},
    {"<NUMBER OF ", BX_FORMAT_TNTP, NULL},
    {"p sp ", BX_FORMAT_DIMACS, NULL},
    {"p\tsp\t", BX_FORMAT_DIMACS, NULL},
    {"# Groups:", BX_FORMAT_GROUPS, NULL},
    {"% sym ", 0, "KONECT"},
    {"% asym ", 0, "KONECT"},
    {"% bip ", 0, "KONECT"},
    {"<?xml", 0, "XML"},
    {"<graphml", 0, "GraphML"},
    {"<!DOCTYPE", 0, "HTML"},
    {"<html", 0, "HTML"},
    {"graph [", 0, "GML"},
    {"Creator \"", 0, "GML"},
};

static const clue ENDINGS[] = {
    {".graph", BX_FORMAT_METIS, NULL},
    {".metis", BX_FORMAT_METIS, NULL},
    {".gr", BX_FORMAT_DIMACS, NULL},
    {".mtx", BX_FORMAT_MTX, NULL},
    {".tntp", BX_FORMAT_TNTP, NULL},
    {".groups", BX_FORMAT_GROUPS, NULL},
    {".gml", 0, "GML"},
};

/* Looks at the comments, in any format's style, and at the first line after them. */
static const clue *by_content(const char *line) {
    for (;; line += strcspn(line, "\n")) {
        line += strspn(line, " \t\n");
        for (size_t i = 0; i < BX_COUNT(LINE_STARTS); i++)
            if (bx_starts_with(line, LINE_STARTS[i].sign))
                return &LINE_STARTS[i];
        if (!*line || !(strchr("#%~", *line) || (*line == 'c' && strchr(" \t\n", line[1]))))
            return NULL;
    }
}

bool bx_detect_format(const char *text, const char *name, const char *title, bx_format *format,
                      bx_error *error) {
    const clue *found = by_content(text);
    for (size_t i = 0; !found && i < BX_COUNT(ENDINGS); i++)
        if (bx_ends_with(name, ENDINGS[i].sign))
            found = &ENDINGS[i];
    if (found && found->foreign)
        return bx_fail(error,
                       "%s:1: this is %s, which betwixt does not read; save the graph as an "
                       "edge list, or give --format if it is one",
                       title, found->foreign);
    *format = found ? found->format : BX_FORMAT_EDGELIST;
    return true;
}
