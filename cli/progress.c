#include "cli/progress.h"

#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

/* Work that ends within the quiet ticks shows nothing. */
enum { TICKS_PER_SECOND = 10, QUIET_TICKS = 5 };

/* The library's calls cannot report, so a thread of our own keeps the line moving. */
static struct {
    pthread_mutex_t lock;
    const char *label; /* NULL between stages */
    size_t rows, total;
    bool started, shown;
} display = {.lock = PTHREAD_MUTEX_INITIALIZER};

static void draw(size_t tick, double seconds) {
    char share[48] = "", line[160];
    if (display.total)
        snprintf(share, sizeof share, ", %.0f%%", 100.0 * display.rows / display.total);
    else if (display.rows)
        snprintf(share, sizeof share, ", %zu rows", display.rows);
    snprintf(line, sizeof line, "%c %s%s (%.0f s)", "|/-\\"[tick % 4], display.label, share,
             seconds);
    /* A line that wrapped could not be drawn over. */
    struct winsize window;
    bool sized = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
    fprintf(stderr, "\r%.*s\033[K", sized ? window.ws_col - 1 : (int)sizeof line, line);
    display.shown = true;
}

static void *keep_drawing(void *unused) {
    struct timespec start, now;
    clock_gettime(CLOCK_MONOTONIC, &start);
    for (size_t tick = 1;; tick++) {
        nanosleep(&(struct timespec){.tv_nsec = 1000000000 / TICKS_PER_SECOND}, NULL);
        clock_gettime(CLOCK_MONOTONIC, &now);
        pid_t foreground = tcgetpgrp(STDERR_FILENO);
        pthread_mutex_lock(&display.lock);
        if (display.label && tick >= QUIET_TICKS && (foreground < 0 || foreground == getpgrp()))
            draw(tick, (double)(now.tv_sec - start.tv_sec) + 1e-9 * (now.tv_nsec - start.tv_nsec));
        pthread_mutex_unlock(&display.lock);
    }
    return unused;
}

static void start_drawing(void) {
    const char *terminal = getenv("TERM");
    pthread_t thread;
    if (isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0) &&
        pthread_create(&thread, NULL, keep_drawing, NULL) == 0)
        pthread_detach(thread);
}

void progress_begin(const char *label, size_t total) {
    pthread_mutex_lock(&display.lock);
    display.label = label;
    display.rows = 0;
    display.total = total;
    if (!display.started)
        start_drawing();
    display.started = true;
    pthread_mutex_unlock(&display.lock);
}

void progress_advance(size_t rows) {
    pthread_mutex_lock(&display.lock);
    display.rows = rows;
    pthread_mutex_unlock(&display.lock);
}

void progress_end(void) {
    pthread_mutex_lock(&display.lock);
    if (display.shown)
        fputs("\r\033[K", stderr);
    display.label = NULL;
    display.shown = false;
    pthread_mutex_unlock(&display.lock);
}
