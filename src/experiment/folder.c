#include "experiment/folder.h"

#include "base/json.h"
#include "base/memory.h"
#include "base/process.h"
#include "experiment/figures.h"
#include "experiment/places.h"
#include "experiment/record.h"
#include "experiment/tables.h"

#include <dirent.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

static const struct {
    const char *name;
    void (*write)(FILE *stream, const bx_results *results);
} FILES[] = {
    {"scores.csv", bx_write_scores},
    {"levels.csv", bx_write_levels},
    {"summary.csv", bx_write_summary},
    {"plots/levels.csv", bx_write_levels_to_plot},
    {"plots/summary.csv", bx_write_summary_to_plot},
    {"figures.gp", bx_write_figure_script},
};

/* Copied into the folder, so that it draws its figures anywhere. */
static const char *const SCRIPTS[] = {"plots/style.gp", "plots/axis.gp", "plots/save.gp",
                                      "plots/measure.gp", "plots/levels.gp"};

/* Makes "STEM" or else "STEM-2", "STEM-3" and so on: a folder that nobody else has. */
static bool make_new_folder(const char *stem, bx_path *folder, bx_error *error) {
    if (!bx_make_folder(bx_folder_of(stem).text, error) ||
        !bx_path_format(folder, error, "%s", stem))
        return false;
    for (unsigned number = 2; mkdir(folder->text, 0777) != 0; number++)
        if (errno != EEXIST)
            return bx_fail(error, "cannot make the folder %s: %s", folder->text, strerror(errno));
        else if (!bx_path_format(folder, error, "%s-%u", stem, number))
            return false;
    return true;
}

bool bx_folder_make(const char *wanted, const bx_config *config, bx_path *folder, bx_error *error) {
    if (wanted)
        return bx_path_format(folder, error, "%s", wanted) && bx_make_folder(wanted, error);
    char date[32];
    struct tm parts;
    strftime(date, sizeof date, "%Y%m%d-%H%M%S", localtime_r(&(time_t){time(NULL)}, &parts));
    bool single = config->datasets == 1;
    bx_path stem;
    return bx_path_format(&stem, error, "results/%s-%s%s%s", bx_make_slug(config->name.text).text,
                          single ? bx_figure_prefix(config, 0).text : "", single ? "-" : "",
                          date) &&
           make_new_folder(stem.text, folder, error);
}

static bool move_file(const char *from, const char *to, const char *name, bx_error *error) {
    bx_path old, new;
    return bx_path_format(&old, error, "%s/%s", from, name) &&
           bx_path_format(&new, error, "%s/%s", to, name) &&
           (!bx_exists(old.text) ||
            (bx_make_folder(bx_folder_of(new.text).text, error) &&
             (rename(old.text, new.text) == 0 ||
              bx_fail(error, "cannot move %s: %s", old.text, strerror(errno)))));
}

/* Whether the file is a figure of one of the `datasets` of a results.json. */
static bool is_figure(const char *name, json_t *datasets) {
    size_t index;
    json_t *dataset;
    json_array_foreach (datasets, index, dataset) {
        const char *prefix = json_string_value(json_object_get(dataset, "figure_prefix"));
        if (prefix && bx_starts_with(name, prefix) && name[strlen(prefix)] == '-')
            return bx_ends_with(name, ".svg") || bx_ends_with(name, ".pdf");
    }
    return false;
}

static bool move_figures(const char *from, const char *to, const char *record, bx_error *error) {
    json_t *json = json_load_file(record, 0, NULL);
    DIR *listing = opendir(from);
    bool ok = true;
    for (struct dirent *entry; ok && listing && (entry = readdir(listing));)
        if (is_figure(entry->d_name, json_object_get(json, "datasets")))
            ok = move_file(from, to, entry->d_name, error);
    if (listing)
        closedir(listing);
    json_decref(json);
    return ok;
}

bool bx_folder_clear(const char *folder, const bx_monitor *monitor, bx_error *error) {
    bx_path record, path, aside;
    bool ok = bx_path_format(&record, error, "%s/results.json", folder);
    bool occupied = ok && bx_exists(record.text);
    for (size_t i = 0; ok && i < BX_COUNT(FILES); i++) {
        ok = bx_path_format(&path, error, "%s/%s", folder, FILES[i].name);
        occupied |= bx_exists(path.text);
    }
    if (!ok || !occupied)
        return ok;
    ok = bx_path_format(&path, error, "%s/earlier", folder) &&
         make_new_folder(path.text, &aside, error) &&
         move_figures(folder, aside.text, record.text, error);
    for (size_t i = 0; ok && i < BX_COUNT(FILES); i++)
        ok = move_file(folder, aside.text, FILES[i].name, error);
    for (size_t i = 0; ok && i < BX_COUNT(SCRIPTS); i++) {
        bx_path shipped;
        /* The folder may be the source tree itself, whose scripts must stay. */
        bool same = bx_shipped_file(SCRIPTS[i], &shipped, error) &&
                    bx_path_format(&path, error, "%s/%s", folder, SCRIPTS[i]) &&
                    bx_same_file(shipped.text, path.text);
        ok = same || move_file(folder, aside.text, SCRIPTS[i], error);
    }
    ok = ok && move_file(folder, aside.text, "results.json", error);
    if (ok)
        bx_note(monitor, "moved the earlier results in %s to %s", folder, aside.text);
    return ok;
}

static bool open_in(const char *folder, const char *name, bx_output *output, bx_error *error) {
    bx_path path;
    return bx_path_format(&path, error, "%s/%s", folder, name) &&
           bx_make_folder(bx_folder_of(path.text).text, error) &&
           bx_output_open(output, path.text, error);
}

static bool copy_script(const char *folder, const char *name, bx_error *error) {
    bx_path shipped;
    bx_bytes text = {0};
    bx_output output;
    bool ok = bx_shipped_file(name, &shipped, error) && bx_read_file(shipped.text, &text, error) &&
              open_in(folder, name, &output, error);
    if (ok)
        fwrite(text.data, 1, text.size, output.stream);
    free(text.data);
    return ok && bx_output_commit(&output, error);
}

bool bx_folder_save(const char *folder, const bx_results *results, bx_error *error) {
    bx_output output;
    bool ok = open_in(folder, "results.json", &output, error) &&
              bx_write_json(&output, bx_results_json(results), error);
    for (size_t i = 0; ok && i < BX_COUNT(FILES); i++) {
        ok = open_in(folder, FILES[i].name, &output, error);
        if (ok)
            FILES[i].write(output.stream, results);
        ok = ok && bx_output_commit(&output, error);
    }
    for (size_t i = 0; ok && i < BX_COUNT(SCRIPTS); i++)
        ok = copy_script(folder, SCRIPTS[i], error);
    return ok;
}

void bx_folder_draw(const char *folder, const bx_monitor *monitor) {
    const char *gnuplot[] = {"gnuplot", "--default-settings", "figures.gp", NULL};
    bx_error cause;
    if (!bx_run_program(gnuplot, folder, &cause))
        bx_note(monitor,
                "%s\nThe tables are saved, but not all figures are drawn. With gnuplot "
                "5.4 or later, run 'gnuplot figures.gp' in %s",
                cause.message, folder);
}
