#include "experiment/places.h"

#include "base/process.h"

#include <unistd.h>

/* From build/asan/betwixt up to the top of the source tree. */
enum { FOLDERS_UP = 3 };

bool bx_shipped_file(const char *name, bx_path *path, bx_error *error) {
    bx_path folder = {""};
    if (readlink("/proc/self/exe", folder.text, sizeof folder.text - 1) < 0)
        folder = (bx_path){"./betwixt"};
    for (int up = 0; up < FOLDERS_UP; up++) {
        folder = bx_folder_of(folder.text);
        if (bx_path_format(path, error, "%s/%s", folder.text, name) && bx_exists(path->text))
            return true;
    }
    return bx_fail(error, "cannot find %s; keep the program in the build folder of its source tree",
                   name);
}

bool bx_cache_folder(const char *name, bx_path *path, bx_error *error) {
    const char *own = bx_variable("BETWIXT_CACHE"), *xdg = bx_variable("XDG_CACHE_HOME");
    const char *home = bx_variable("HOME");
    if (own)
        return bx_path_format(path, error, "%s/%s", own, name);
    if (xdg)
        return bx_path_format(path, error, "%s/betwixt/%s", xdg, name);
    if (home)
        return bx_path_format(path, error, "%s/.cache/betwixt/%s", home, name);
    return bx_fail(error, "there is no home folder for the cache; set BETWIXT_CACHE");
}
