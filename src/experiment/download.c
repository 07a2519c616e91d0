#include "experiment/download.h"

#include "base/process.h"
#include "experiment/places.h"

#include <errno.h>
#include <nettle/sha2.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

static bool check_checksum(const bx_dataset *dataset, const char *path, bx_error *error) {
    bx_bytes bytes;
    if (!bx_read_file(path, &bytes, error))
        return false;
    struct sha256_ctx hash;
    uint8_t digest[SHA256_DIGEST_SIZE];
    sha256_init(&hash);
    sha256_update(&hash, bytes.size, (const uint8_t *)bytes.data);
    sha256_digest(&hash, sizeof digest, digest);
    free(bytes.data);
    char hex[2 * sizeof digest + 1];
    for (size_t i = 0; i < sizeof digest; i++)
        snprintf(hex + 2 * i, 3, "%02x", digest[i]);
    return strcasecmp(hex, dataset->sha256) == 0 ||
           bx_fail(error, "%s has the SHA-256 checksum %s, but '%s' should have %s", path, hex,
                   dataset->name, dataset->sha256);
}

/* Publishers count edges either as the file lists them or once repeats are merged. */
static bool check_counts(const bx_dataset *dataset, const char *path, bx_reading changes,
                         const bx_graph *graph, const bx_origin *origin, bx_error *error) {
    bool edges_agree = dataset->edges == origin->listed || dataset->edges == graph->edges ||
                       changes.direction || changes.parallel;
    return changes.member || (dataset->nodes == graph->nodes && edges_agree) ||
           bx_fail(error, "%s has %s nodes and %s edges, but '%s' should have %s and %s", path,
                   bx_count_text(graph->nodes).text, bx_count_text(origin->listed).text,
                   dataset->name, bx_count_text(dataset->nodes).text,
                   bx_count_text(dataset->edges).text);
}

bool bx_dataset_read(const bx_dataset *dataset, const char *path, bx_reading changes,
                     const bx_monitor *monitor, bx_graph *graph, bx_origin *origin,
                     bx_error *error) {
    *graph = (bx_graph){0};
    return (!dataset->sha256 || check_checksum(dataset, path, error)) &&
           bx_read_graph(path, bx_reading_merge(dataset->reading, changes), monitor, graph, origin,
                         error) &&
           check_counts(dataset, path, changes, graph, origin, error);
}

static bool download(const bx_dataset *dataset, const char *address, const char *path,
                     const bx_monitor *monitor, bx_error *error) {
    bx_path partial;
    if (!bx_path_format(&partial, error, "%s.%ld.part", path, (long)getpid()))
        return false;
    /* A transfer that stalls for a minute is given up. */
    const char *curl[] = {
        "curl",         "--fail",  "--location",  "--silent",          "--show-error",
        "--globoff",    "--proto", "=http,https", "--connect-timeout", "20",
        "--speed-time", "60",      "--output",    partial.text,        "--url",
        address,        NULL};
    bx_graph graph = {0};
    bx_origin origin;
    bx_note(monitor, "downloading %s", address);
    bool ok = bx_run_program(curl, NULL, error) &&
              bx_dataset_read(dataset, partial.text, (bx_reading){0}, &(bx_monitor){0}, &graph,
                              &origin, error) &&
              (rename(partial.text, path) == 0 ||
               bx_fail(error, "cannot write %s: %s", path, strerror(errno)));
    bx_graph_free(&graph);
    unlink(partial.text);
    return ok;
}

bool bx_dataset_fetch(const bx_dataset *dataset, const bx_monitor *monitor, bx_path *path,
                      bx_error *error) {
    if (bx_dataset_find(dataset, path))
        return true;
    bx_path folder;
    if (!bx_cache_folder("datasets", &folder, error) || !bx_make_folder(folder.text, error))
        return false;
    bx_error_set(error, BX_FAILURE, "cannot download the dataset '%s':", dataset->name);
    for (const char *const *address = dataset->address; *address; address++) {
        bx_error cause;
        if (bx_path_format(path, &cause, "%s/%s", folder.text, bx_base_name(*address)) &&
            download(dataset, *address, path->text, monitor, &cause))
            return true;
        if (bx_interrupted(monitor))
            return bx_fail_as(error, BX_INTERRUPTED, "interrupted");
        bx_error_append(error, "\n  %s: %s", *address, cause.message);
    }
    bx_error_append(error,
                    "\nFetch %s some other way and put it in %s, or in the folder that "
                    "BETWIXT_DATA names.",
                    bx_base_name(dataset->address[0]), folder.text);
    return false;
}
