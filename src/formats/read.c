#include "formats/read.h"

#include "base/memory.h"
#include "formats/decode.h"
#include "formats/detect.h"
#include "formats/reader.h"
#include "formats/unpack.h"

static bool (*const READERS[])(bx_reader *) = {
    [BX_FORMAT_EDGELIST] = bx_read_edgelist, [BX_FORMAT_METIS] = bx_read_metis,
    [BX_FORMAT_DIMACS] = bx_read_dimacs,     [BX_FORMAT_MTX] = bx_read_mtx,
    [BX_FORMAT_PAJEK] = bx_read_pajek,       [BX_FORMAT_TNTP] = bx_read_tntp,
    [BX_FORMAT_GROUPS] = bx_read_groups,
};

static bool keeps_parallel(bx_reading reading, bool groups) {
    return reading.parallel == BX_KEEP || (groups && reading.parallel != BX_MERGE);
}

/* Refuses options that could only be ignored. */
static bool check_options(bx_reading reading, bool groups, bool columns, const char *title,
                          bx_error *error) {
    if (groups && reading.direction == BX_DIRECTED)
        return bx_fail(error, "%s: groups have no direction; leave out --directed", title);
    if (reading.weight_column && !columns)
        return bx_fail(
            error, "%s: only edge lists and TNTP have columns; leave out --weight-column", title);
    return true;
}

static bool finish(bx_reader *reader, const char *title, bx_graph *graph, bx_origin *origin,
                   bx_error *error) {
    bx_builder *builder = &reader->builder;
    bx_weights weights = reader->reading.weights;
    if (!builder->lengths && builder->count > 0 && (weights == BX_LENGTH || weights == BX_INVERSE))
        return bx_fail(error, "%s has no weights; leave out --weights", title);
    if (reader->reading.direction)
        builder->directed = reader->reading.direction == BX_DIRECTED;
    if (!bx_builder_finish(builder, graph, error)) {
        bx_error_prepend(error, "%s: ", title);
        return false;
    }
    *origin = (bx_origin){origin->format,  builder->listed,        builder->loops,
                          builder->merged, builder->keep_parallel, "unweighted"};
    if (graph->out.length)
        snprintf(origin->weights, sizeof origin->weights, "lengths from %s%s",
                 weights == BX_INVERSE ? "the inverse of " : "", reader->weight_source);
    return true;
}

bool bx_read_graph(const char *path, bx_reading reading, const bx_monitor *monitor, bx_graph *graph,
                   bx_origin *origin, bx_error *error) {
    *graph = (bx_graph){0};
    bx_content content;
    const char *title = content.title.text;
    bx_format format = reading.format;
    bool ok =
        bx_unpack(path, reading.member, &content, error) &&
        bx_decode(&content.bytes, title, error) &&
        (format || bx_detect_format(content.bytes.data, content.name.text, title, &format, error));
    bool groups = format == BX_FORMAT_GROUPS;
    bool columns = format == BX_FORMAT_EDGELIST || format == BX_FORMAT_TNTP;
    bx_reader reader = {.lines = {.title = title, .rest = content.bytes.data, .error = error},
                        .reading = reading,
                        .builder = {.keep_parallel = keeps_parallel(reading, groups)},
                        .monitor = monitor,
                        .weight_source = "the edge values"};
    origin->format = bx_format_name(format);
    ok = ok && check_options(reading, groups, columns, title, error) && READERS[format](&reader);
    free(content.bytes.data);
    ok = ok && finish(&reader, title, graph, origin, error);
    bx_builder_free(&reader.builder);
    return ok;
}

bool bx_generate_graph(const bx_spec *spec, bx_reading reading, bx_graph *graph, bx_origin *origin,
                       bx_error *error) {
    *graph = (bx_graph){0};
    const char *title = spec->generator->name;
    bool groups = spec->generator->build == bx_model_casts;
    bx_reader reader = {.reading = reading,
                        .builder = {.keep_parallel = keeps_parallel(reading, groups)},
                        .weight_source = "the generator"};
    bx_builder *builder = &reader.builder;
    origin->format = "generated";
    bool ok =
        check_options(reading, groups, false, title, error) && bx_generate(spec, builder, error);
    if (reading.weights == BX_UNWEIGHTED) {
        free(builder->lengths);
        builder->lengths = NULL;
    }
    for (size_t i = 0; reading.weights == BX_INVERSE && builder->lengths && i < builder->count; i++)
        builder->lengths[i] = 1 / builder->lengths[i];
    ok = ok && finish(&reader, title, graph, origin, error);
    bx_builder_free(builder);
    return ok;
}
