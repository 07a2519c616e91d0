/* Edge lists: two labels a line and perhaps a weight, parted by spaces or tabs. SNAP's comments
 * give the direction and the number of edges. Every line must have the same number of fields. */
#include "base/memory.h"
#include "formats/reader.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { MOST_COLUMNS = 64, BATCH = 32 };

static const char *const HEADERS[][2] = {
    {"source", "target"},
    {"from", "to"},
    {"src", "dst"},
    {"src", "dest"},
    {"node1", "node2"},
    {"tail", "head"},
    {"id1", "id2"},
    {"node_1", "node_2"},
    {"source", "destination"},
    {"fromnodeid", "tonodeid"},
};

typedef struct {
    bx_label_key tail, head;
    const char *weight;
    size_t line;
} row;

typedef struct {
    int columns;       /* 0 until the first line of data */
    int weight;        /* its column, or 0 */
    uint64_t promised; /* edges, or 0 */
    size_t first_line; /* of the first edge */
    bool wordy_start;  /* neither of its labels is a number */
    /* Rows wait here while the places of their labels come from memory. */
    row waiting[BATCH];
    int waits;
} table;

static void read_comment(bx_reader *reader, table *shape) {
    const char *text = reader->lines.line + 1;
    text += strspn(text, " \t");
    if (bx_starts_with(text, "directed graph") || strcasecmp(text, "directed") == 0)
        reader->builder.directed = true;
    const char *edges = bx_starts_with(text, "nodes:") ? strstr(text, "Edges:") : NULL;
    if (edges)
        shape->promised = strtoull(edges + strlen("Edges:"), NULL, 10);
}

static int split(bx_lines *lines, const char **fields) {
    int count = 0;
    /* Past the labels, a field that starts with # starts a comment. */
    while (count < MOST_COLUMNS && !(count >= 2 && *lines->line == '#') &&
           (fields[count] = bx_next_label(lines)))
        count++;
    /* NetworkX writes an edge's empty attributes so. */
    return count - (count == 3 && strcmp(fields[2], "{}") == 0);
}

static bool is_header(const char **fields) {
    for (size_t i = 0; i < BX_COUNT(HEADERS); i++)
        if (strcasecmp(fields[0], HEADERS[i][0]) == 0 && strcasecmp(fields[1], HEADERS[i][1]) == 0)
            return true;
    return false;
}

static bool choose_weights(bx_reader *reader, table *shape, const char **names) {
    if (reader->reading.weights == BX_UNWEIGHTED)
        return true;
    if (reader->reading.weight_column)
        shape->weight = bx_find_weight_column(reader, names, shape->columns);
    else if (shape->columns == 3)
        shape->weight = 2;
    else if (shape->columns > 3)
        return bx_line_fail(
            &reader->lines,
            "%d columns; pick the weights with --weight-column, or ignore them with "
            "--weights none. For one group a line use --format groups",
            shape->columns);
    if (shape->weight > 0 && names)
        snprintf(reader->weight_source, sizeof reader->weight_source, "column '%.40s'",
                 names[shape->weight]);
    else
        snprintf(reader->weight_source, sizeof reader->weight_source, "column %d",
                 shape->weight + 1);
    return shape->weight >= 0;
}

static bool is_number(const char *text) {
    double value;
    return bx_parse_real(text, &value);
}

/* A comma or semicolon in a bare label of the first line is far more likely a separator. */
static bool looks_like_csv(const char *line) {
    for (int label = 0; label < 2 && *line != '"'; label++) {
        size_t length = strcspn(line, " \t");
        if (strcspn(line, ",;") < length)
            return true;
        line += length + strspn(line + length, " \t");
    }
    return false;
}

/* Whether tabs part the fields while a label has a space in it, as in "New York<tab>Rome". */
static bool looks_like_tsv(const char *line) {
    const char *space = strchr(line, ' ');
    while (space && !isalpha((unsigned char)space[1]) && !(space[1] & 0x80))
        space = strchr(space + 1, ' ');
    return space && space[-1] != '\t' && strchr(line, '\t') && !strpbrk(line, "\"#");
}

static bool check_fields(bx_lines *lines, const table *shape, const char **fields, int count) {
    if (count < 2 || (shape->columns && count != shape->columns))
        return bx_line_fail(lines,
                            "%d field%s where %d were expected; complete the line, put labels with "
                            "spaces in quotes, or for one group a line use --format groups",
                            count, count == 1 ? "" : "s", BX_MAX(shape->columns, 2));
    return (*fields[0] && *fields[1]) || bx_line_fail(lines, "an empty label; name the node");
}

static bool add_waiting_rows(bx_reader *reader, table *shape) {
    bx_labels *labels = &reader->builder.labels;
    bx_lines *lines = &reader->lines;
    size_t current = lines->number;
    int count = shape->waits;
    shape->waits = 0;
    for (const row *at = shape->waiting; at < shape->waiting + count; at++) {
        uint32_t tail, head;
        lines->number = at->line;
        if (!bx_labels_add_key(labels, at->tail, &tail, lines->error) ||
            !bx_labels_add_key(labels, at->head, &head, lines->error) ||
            !bx_read_edge(reader, tail, head, at->weight, false))
            return false;
    }
    lines->number = current;
    return true;
}

static bool read_row(bx_reader *reader, table *shape) {
    const char *fields[MOST_COLUMNS];
    if (!shape->columns && !reader->reading.format && looks_like_csv(reader->lines.line))
        return bx_line_fail(&reader->lines,
                            "commas or semicolons seem to part the fields; use spaces or tabs or, "
                            "if they belong to the labels, give --format edgelist");
    if (!shape->columns && !reader->reading.format && looks_like_tsv(reader->lines.line))
        return bx_line_fail(&reader->lines,
                            "both tabs and spaces stand between words; put labels with spaces in "
                            "quotes or, if both part fields, give --format edgelist");
    int count = split(&reader->lines, fields);
    if (!check_fields(&reader->lines, shape, fields, count))
        return false;
    if (!shape->columns) {
        shape->columns = count;
        bool header = is_header(fields);
        if (!choose_weights(reader, shape, header ? fields : NULL))
            return false;
        if (header)
            return true;
        shape->first_line = reader->lines.number;
        shape->wordy_start = !is_number(fields[0]) && !is_number(fields[1]);
    }
    const bx_labels *labels = &reader->builder.labels;
    shape->waiting[shape->waits++] =
        (row){bx_labels_key(labels, fields[0]), bx_labels_key(labels, fields[1]),
              shape->weight ? fields[shape->weight] : NULL, reader->lines.number};
    return shape->waits < BATCH || add_waiting_rows(reader, shape);
}

/* Two words above nothing but numbers are far more likely a header than an edge. */
static bool starts_with_unknown_header(const bx_builder *builder, const table *shape) {
    if (!shape->wordy_start || builder->labels.count <= 2)
        return false;
    bx_word buffer;
    for (uint32_t node = 2; node < builder->labels.count; node++)
        if (!is_number(bx_label(&builder->labels, node, &buffer)))
            return false;
    for (size_t i = 1; i < builder->count; i++)
        if (builder->edges[i].tail < 2 || builder->edges[i].head < 2)
            return false;
    return true;
}

bool bx_read_edgelist(bx_reader *reader) {
    bx_lines *lines = &reader->lines;
    table shape = {0};
    bool ok = true;
    while (ok && bx_next_data_line(lines, "%"))
        if (*lines->line != '#')
            ok = read_row(reader, &shape);
        else if (!shape.columns)
            read_comment(reader, &shape);
    /* Even after an error: a row that waits may have an earlier one. */
    if (!add_waiting_rows(reader, &shape) || !ok)
        return false;
    if (reader->builder.listed == 0)
        return bx_line_fail(lines, "no edges; write one a line, as in 'a b'");
    if (starts_with_unknown_header(&reader->builder, &shape)) {
        lines->number = shape.first_line;
        return bx_line_fail(lines, "this looks like a header, as all other labels are numbers; "
                                   "start it with # or, if it is an edge, move it down");
    }
    /* Only too few count against it: some files list both directions of what they count once. */
    return reader->builder.listed >= shape.promised ||
           bx_check_count(reader, "edges", shape.promised, reader->builder.listed);
}
