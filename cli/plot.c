/* Runs gnuplot with no shell between, and no file name in its script. */
#include "cli/plot_script.h"

#include <errno.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

/* Returns 0 or an error number. */
static int start_gnuplot(pid_t *child, FILE *script, const int picture[2]) {
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    error = posix_spawn_file_actions_adddup2(&actions, fileno(script), STDIN_FILENO);
    if (!error)
        error = posix_spawn_file_actions_adddup2(&actions, picture[1], STDOUT_FILENO);
    if (!error)
        error = posix_spawn_file_actions_addclose(&actions, picture[0]);
    if (!error)
        error = posix_spawnp(child, "gnuplot", &actions, NULL,
                             (char *[]){"gnuplot", "--default-settings", NULL}, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

/* The picture passes through us because gnuplot does not report a write that failed. */
static bool run_gnuplot(FILE *script, FILE *png, complaint *why) {
    int picture[2], status = 0;
    if (pipe(picture) != 0)
        return complain(why, "cannot run gnuplot: %s", strerror(errno));
    pid_t child;
    int error = start_gnuplot(&child, script, picture);
    close(picture[1]);
    char block[BUFSIZ];
    size_t total = 0;
    for (ssize_t length; !error && (length = read(picture[0], block, sizeof block)) > 0;) {
        fwrite(block, 1, (size_t)length, png);
        total += (size_t)length;
    }
    close(picture[0]);
    if (error)
        return complain(why, "--plot needs gnuplot, which did not start: %s", strerror(error));
    waitpid(child, &status, 0);
    return (status == 0 && total > 0) || complain(why, "gnuplot could not draw the plot");
}

bool write_plot(const job *work, FILE *png, complaint *why) {
    FILE *script = tmpfile();
    if (script)
        write_plot_script(work, script);
    bool drawn = script && !ferror(script) && fflush(script) == 0 && fseek(script, 0, SEEK_SET) == 0
                     ? run_gnuplot(script, png, why)
                     : complain(why, "cannot write the plot's script: %s", strerror(errno));
    if (script)
        fclose(script);
    return drawn;
}
