#include "formats/table.h"

#include "base/memory.h"
#include "formats/csv.h"
#include "formats/decode.h"
#include "formats/unpack.h"

#include <math.h>
#include <string.h>
#include <strings.h>

typedef struct {
    char separator;
    int count, node, score;
} columns;

static bool read_header(bx_lines *lines, columns *header) {
    *header = (columns){',', 0, -1, -1};
    bool ok = true;
    if (bx_next_data_line(lines, "")) {
        const char *other = strchr(lines->line, ',') ? NULL : strpbrk(lines->line, ";\t");
        if (other)
            header->separator = *other;
        for (char *cell; (ok = bx_csv_next_cell(lines, header->separator, &cell)) && cell;
             header->count++)
            if (strcasecmp(cell, "node") == 0)
                header->node = header->count;
            else if (strcasecmp(cell, "betweenness") == 0)
                header->score = header->count;
    }
    return ok && ((header->node >= 0 && header->score >= 0) ||
                  bx_line_fail(lines, "no header; make the first line 'node,betweenness'"));
}

static bool read_row(bx_lines *lines, const columns *header, bx_table *table, size_t *capacity) {
    const char *label = "", *text = "";
    int count = 0;
    bool ok;
    for (char *cell; (ok = bx_csv_next_cell(lines, header->separator, &cell)) && cell; count++) {
        label = count == header->node ? bx_csv_unguard(cell) : label;
        text = count == header->score ? cell : text;
    }
    if (!ok || (!*label && !*text && count <= header->count))
        return ok;
    if (count != header->count)
        return bx_line_fail(lines,
                            "%d cells, but the header has %d; complete the row, or put cells "
                            "with commas in quotes",
                            count, header->count);
    if (!*label)
        return bx_line_fail(lines, "the row has no label; name its node");
    double score;
    if (!bx_parse_real(text, &score) || !(score >= 0 && isfinite(score)))
        return bx_line_fail(lines,
                            "the score '%.60s' is not a number from 0 up, like 12.5; "
                            "correct it",
                            text);
    uint32_t node, known = table->labels.count;
    if (!bx_labels_add(&table->labels, label, &node, lines->error) ||
        !BX_GROW(table->scores, *capacity, known + 1, lines->error))
        return false;
    table->scores[known] = score;
    return node == known ||
           bx_line_fail(lines, "the node '%.60s' has a second row; keep one", label);
}

bool bx_table_read(const char *path, bx_table *table, bx_error *error) {
    *table = (bx_table){0};
    bx_content content;
    bool ok = bx_unpack(path, NULL, &content, error) &&
              bx_decode(&content.bytes, content.title.text, error);
    table->title = content.title;
    bx_lines lines = {.title = table->title.text, .rest = content.bytes.data, .error = error};
    columns header;
    size_t capacity = 0;
    ok = ok && read_header(&lines, &header);
    while (ok && bx_next_data_line(&lines, ""))
        ok = read_row(&lines, &header, table, &capacity);
    free(content.bytes.data);
    return ok && (table->labels.count > 0 ||
                  bx_line_fail(&lines, "no scores; give a table with a row for each node"));
}

void bx_table_free(bx_table *table) {
    bx_labels_free(&table->labels);
    free(table->scores);
    table->scores = NULL;
}

void bx_table_write(FILE *stream, const bx_labels *labels, const double *scores,
                    const uint32_t *order, uint32_t count, bool raw_labels) {
    fputs("node,betweenness\n", stream);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t node = order ? order[i] : i;
        bx_word number;
        bx_csv_put_text(stream, bx_label(labels, node, &number), !raw_labels);
        bx_csv_put_next_real(stream, scores[node]);
        fputc('\n', stream);
    }
}
