/* What the readers of all formats share. Each sets `builder.directed` to the file's own direction
 * and adds edges through bx_read_edge, which applies the user's choices. */
#pragma once

#include "base/monitor.h"
#include "formats/lines.h"
#include "formats/reading.h"
#include "graph/builder.h"

typedef struct {
    bx_lines lines;
    bx_reading reading;
    bx_builder builder;
    const bx_monitor *monitor;
    char weight_source[64]; /* where the weights stand, for the summary: "column 3" */
} bx_reader;

/* A whole number from the line's next field, `what` naming it in an error. */
bool bx_read_count(bx_reader *reader, const char *what, uint64_t *count);

/* The number of nodes of a format that numbers them from 1. */
bool bx_read_node_count(bx_reader *reader);

/* One of those numbers, from the line's next field. */
bool bx_read_node(bx_reader *reader, uint32_t *node);

/* `weight` is the text in the file, or NULL. */
bool bx_read_edge(bx_reader *reader, uint32_t tail, uint32_t head, const char *weight,
                  bool two_way);

bool bx_read_line_end(bx_reader *reader);

/* Compares what the header promised with what the file held. */
bool bx_check_count(bx_reader *reader, const char *what, uint64_t promised, uint64_t found);

/* The index of the column that --weight-column gives by name or by number from 1, or -1 with an
 * error. The first two columns are the nodes. */
int bx_find_weight_column(bx_reader *reader, const char *const *names, int count);

bool bx_read_edgelist(bx_reader *reader);
bool bx_read_metis(bx_reader *reader);
bool bx_read_dimacs(bx_reader *reader);
bool bx_read_mtx(bx_reader *reader);
bool bx_read_pajek(bx_reader *reader);
bool bx_read_tntp(bx_reader *reader);
bool bx_read_groups(bx_reader *reader);
