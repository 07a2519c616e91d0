#include "experiment/config.h"

#include "base/json.h"
#include "base/memory.h"
#include "experiment/checker.h"
#include "formats/decode.h"
#include "score/levels.h"

#include <string.h>

enum { FORMAT_VERSION = 1, DEFAULT_REPETITIONS = 5, MOST_KEYS = 16 };

static const char *const KEYS[] = {"$schema",  "version",     "name",       "description",
                                   "datasets", "centrality",  "estimators", "budget",
                                   "kernel",   "repetitions", "seed"};
static const char *const ENTRANT_KEYS[] = {"method", "label", "samples", "distance"};
static const char *const BUDGET_KEYS[] = {"unit", "values"};
static const char *const CENTRALITIES[] = {"general", "canonical"};
static const char *const UNITS[] = {"baseline-pivots", "seconds", "pivots"};

const char *bx_unit_name(bx_unit unit) {
    return UNITS[unit];
}

const char *bx_centrality_name(bool canonical) {
    return CENTRALITIES[canonical];
}

/* A graph, or an object with the graph and how to read it. Sets `*graph` to where that stands. */
static bx_subject read_dataset(bx_checker *checker, bx_value value, bx_value *graph) {
    bx_choices options = bx_reading_keys();
    const char *keys[MOST_KEYS] = {"graph", "label"};
    bx_subject subject = {0};
    for (size_t i = 0; i < options.count; i++) {
        const char *key = keys[2 + i] = bx_choice_name(options, i);
        const char *text = bx_check_text(checker, bx_member(value, key), NULL);
        bx_error cause;
        if (text && !bx_reading_set(&subject.source.reading, key, text, &cause))
            bx_fault(checker, bx_member(value, key), "%s", cause.message);
    }
    *graph = value;
    if (json_is_object(value.json)) {
        bx_check_object(checker, value, (bx_choices){keys, 2 + options.count, sizeof *keys});
        *graph = bx_required(checker, value, "graph", "\"actor\"");
    }
    subject.source.graph = bx_check_text(checker, *graph, NULL);
    subject.name = bx_check_text(checker, bx_member(value, "label"), subject.source.graph);
    return subject;
}

static void read_datasets(bx_checker *checker, bx_value list, bool used, bx_config *config) {
    config->datasets = bx_check_array(checker, list, BX_MOST_DATASETS);
    for (size_t i = 0; i < config->datasets; i++) {
        bx_subject *subject = &config->dataset[i];
        bx_value graph;
        bx_error cause;
        *subject = read_dataset(checker, bx_element(list, i), &graph);
        subject->source.folder = config->folder.text;
        if (used && subject->source.graph && !bx_source_check(&subject->source, &cause))
            bx_fault(checker, graph, "%s", cause.message);
        for (size_t j = 0; subject->name && j < i; j++)
            if (config->dataset[j].name && strcmp(config->dataset[j].name, subject->name) == 0)
                bx_fault(checker, graph,
                         "has the same name as datasets[%zu]; remove one, or give "
                         "it a \"label\"",
                         j);
    }
}

/* A method's name, or an object with the method and its settings. */
static bool read_entrant(bx_checker *checker, bx_value value, bx_entrant *entrant) {
    int faults = checker->faults;
    bx_value method = value, samples = bx_member(value, "samples");
    bx_value distance = bx_member(value, "distance"), label = bx_member(value, "label");
    if (json_is_object(value.json)) {
        bx_check_object(checker, value, BX_CHOICES(ENTRANT_KEYS));
        method = bx_required(checker, value, "method", "\"linear\"");
    }
    int index = bx_check_choice(checker, method, bx_estimators(), -1);
    bx_variant variant = bx_variant_at((size_t)BX_MAX(index, 0));
    variant.settings.samples =
        (unsigned)bx_check_number(checker, samples, 1, BX_MAX_SAMPLES, true, BX_DEFAULT_SAMPLES);
    variant.settings.by_length = bx_check_choice(checker, distance, bx_distances(), 0);
    if (index >= 0 && samples.json && !(variant.estimator->takes & BX_TAKES_SAMPLES))
        bx_fault(checker, samples, "'%s' has no such setting; remove it", variant.estimator->name);
    if (index >= 0 && distance.json && !(variant.estimator->takes & BX_TAKES_DISTANCE))
        bx_fault(checker, distance, "'%s' has no such setting; remove it", variant.estimator->name);
    *entrant = (bx_entrant){variant, bx_name_variant(variant)};
    const char *text = bx_check_text(checker, label, NULL);
    size_t room = sizeof entrant->name.text;
    if (text && (size_t)snprintf(entrant->name.text, room, "%s", text) >= room)
        bx_fault(checker, label, "is over %zu bytes long; shorten it", room - 1);
    return checker->faults == faults;
}

static void read_entrants(bx_checker *checker, bx_value list, bx_config *config) {
    config->entrants = bx_check_array(checker, list, BX_MOST_ENTRANTS);
    for (size_t i = 0; i < config->entrants; i++) {
        bx_variant_name *name = &config->entrant[i].name;
        if (!read_entrant(checker, bx_element(list, i), &config->entrant[i]))
            name->text[0] = '\0';
        for (size_t j = 0; name->text[0] && j < i; j++)
            if (strcmp(config->entrant[j].name.text, name->text) == 0)
                bx_fault(checker, bx_element(list, i),
                         "has the same name as estimators[%zu]; "
                         "remove one, or give it a \"label\"",
                         j);
    }
}

static void read_budget(bx_checker *checker, bx_value budget, bx_config *config) {
    if (!bx_check_object(checker, budget, BX_CHOICES(BUDGET_KEYS)))
        return;
    int unit = bx_check_choice(checker, bx_required(checker, budget, "unit", "\"baseline-pivots\""),
                               BX_CHOICES(UNITS), BX_SECONDS);
    bx_value values = bx_required(checker, budget, "values", "[32, 128, 512]");
    config->unit = (bx_unit)unit;
    config->budgets = bx_check_array(checker, values, BX_MOST_BUDGETS);
    bool whole = unit != BX_SECONDS;
    for (size_t i = 0; i < config->budgets; i++) {
        bx_value value = bx_element(values, i);
        config->budget[i] = bx_check_number(checker, value, whole ? 1 : 1e-6, 2e9, whole, 0);
        for (size_t j = 0; config->budget[i] > 0 && j < i; j++)
            if (config->budget[j] == config->budget[i])
                bx_fault(checker, value, "repeats values[%zu]; remove one", j);
    }
    bx_sort_reals(config->budget, (uint32_t)config->budgets);
}

static void read_experiment(bx_checker *checker, bool uses_datasets, bx_config *config) {
    bx_value top = {config->json, ""}, version = bx_member(top, "version");
    if (json_number_value(version.json) > FORMAT_VERSION) {
        bx_fault(checker, version, "this config is for a newer betwixt; upgrade to run it");
        return;
    }
    if (!bx_check_object(checker, top, BX_CHOICES(KEYS)))
        return;
    bx_check_number(checker, version, 1, FORMAT_VERSION, true, FORMAT_VERSION);
    bx_check_text(checker, bx_member(top, "$schema"), NULL);
    bx_check_text(checker, bx_member(top, "description"), NULL);
    const char *name = bx_check_text(checker, bx_member(top, "name"), NULL);
    if (name)
        snprintf(config->name.text, sizeof config->name.text, "%s", name);
    read_datasets(checker, bx_required(checker, top, "datasets", "[\"actor\"]"), uses_datasets,
                  config);
    config->canonical =
        bx_check_choice(checker, bx_member(top, "centrality"), BX_CHOICES(CENTRALITIES), 0);
    read_entrants(checker, bx_required(checker, top, "estimators", "[\"brandes\", \"linear\"]"),
                  config);
    read_budget(checker,
                bx_required(checker, top, "budget", "{\"unit\": \"seconds\", \"values\": [1, 10]}"),
                config);
    config->kernel = (bx_kernel)bx_check_choice(checker, bx_member(top, "kernel"), bx_kernels(), 0);
    config->repetitions = (uint32_t)bx_check_number(checker, bx_member(top, "repetitions"), 1,
                                                    BX_MOST_REPETITIONS, true, DEFAULT_REPETITIONS);
    config->seed =
        (uint64_t)bx_check_number(checker, bx_member(top, "seed"), 0, 0x1p53 - 1, true, 1);
}

static bool parse_file(const char *path, json_t **json, bx_error *error) {
    bx_bytes text;
    json_error_t cause;
    bool ok = bx_read_file(path, &text, error) && bx_decode(&text, path, error);
    if (ok && !(*json = json_loadb(text.data, text.size, JSON_REJECT_DUPLICATES, &cause)))
        ok = bx_fail(error,
                     "%s:%d:%d: %s; write plain JSON in UTF-8: double quotes, each key once, "
                     "no comments, no comma before ] or }",
                     path, cause.line, cause.column, cause.text);
    free(text.data);
    return ok;
}

static bool apply(bx_overrides overrides, bx_config *config, bx_error *error) {
    if (overrides.dataset) {
        config->datasets = 1;
        config->dataset[0] = (bx_subject){{.graph = overrides.dataset}, overrides.dataset};
    }
    for (size_t i = 0; i < config->datasets; i++) {
        bx_reading *reading = &config->dataset[i].source.reading;
        *reading = bx_reading_merge(*reading, overrides.reading);
    }
    config->canonical |= overrides.canonical;
    config->kernel = overrides.sets_kernel ? overrides.kernel : config->kernel;
    config->seed = overrides.sets_seed ? overrides.seed : config->seed;
    return bx_kernel_check(config->kernel, error) &&
           (!overrides.dataset || bx_source_check(&config->dataset[0].source, error));
}

bool bx_config_read(const char *path, bx_overrides overrides, bx_config *config, bx_error *error) {
    *config = (bx_config){.folder = bx_folder_of(path)};
    const char *file = bx_base_name(path);
    snprintf(config->name.text, sizeof config->name.text, "%.*s",
             (int)(strlen(file) - (bx_ends_with(file, ".json") ? strlen(".json") : 0)), file);
    if (!parse_file(path, &config->json, error))
        return false;
    bx_checker checker = {path, 0, error};
    read_experiment(&checker, !overrides.dataset, config);
    return checker.faults == 0 && apply(overrides, config, error);
}

void bx_config_free(bx_config *config) {
    json_decref(config->json);
    config->json = NULL;
}

static json_t *dataset_json(const bx_subject *subject) {
    json_t *json = json_pack("{so}", "graph", bx_text_json(subject->source.graph));
    int failures = !json;
    if (subject->name != subject->source.graph)
        failures += json_object_set_new(json, "label", bx_text_json(subject->name));
    for (size_t i = 0; i < bx_reading_keys().count; i++) {
        const char *value = bx_reading_get(&subject->source.reading, i);
        if (value)
            failures += json_object_set_new(json, bx_choice_name(bx_reading_keys(), i),
                                            bx_text_json(value));
    }
    if (!failures && json_object_size(json) > 1)
        return json;
    json_decref(json);
    return failures ? NULL : bx_text_json(subject->source.graph);
}

json_t *bx_config_json(const bx_config *config) {
    json_t *datasets = json_array(), *json = json_copy(config->json);
    int failures = 0;
    for (size_t i = 0; i < config->datasets; i++)
        failures += json_array_append_new(datasets, dataset_json(&config->dataset[i]));
    json_t *filled =
        json_pack("{si so so ss ss si sI}", "version", FORMAT_VERSION, "name",
                  bx_text_json(config->name.text), "datasets", datasets, "centrality",
                  bx_centrality_name(config->canonical), "kernel", bx_kernel_name(config->kernel),
                  "repetitions", (int)config->repetitions, "seed", (json_int_t)config->seed);
    failures += json_object_update(json, filled);
    json_decref(filled);
    json_object_del(json, "$schema");
    return bx_whole_json(json, failures);
}
