/*
 * Loaded with LD_PRELOAD, this notes how to undo each change below the folder $UNDO_ROOT until that change is synced.
 * PowerCut.java reads the notes from the folder $UNDO_LOG, which must be on the same file system:
 *
 *   <inode>       a hard link, which keeps a file within reach whatever becomes of its names
 *   <inode>.undo  for each change since the file's last sync: its size before, an offset, a length, and the old bytes
 *   names         lines of "<inode>|none|folder <path>" for what a name stood for before a change; of
 *                 "renamed <path>" after the two lines of a rename; and of "synced <folder>"
 *
 * A note comes before its change, and undoing a change that never happened does nothing, so a kill may come at any time.
 * With $UNDO_IGNORE_SYNCS set to "true", the program behaves as if it never synced.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#define REAL(name) ({ static __typeof__(name) *real; real ? real : (real = dlsym(RTLD_NEXT, #name)); })
#define LOCKS 1021
#define AT_POSITION (-1)

/* A change and a sync of the same thing take turns, so a sync covers exactly what was noted before it. */
static pthread_mutex_t file_locks[LOCKS], name_lock;

/* The notes of the file that each lock served last stay open. That file has its link, so its inode is never reused. */
static struct { dev_t device; ino_t inode; int fd; } open_notes[LOCKS];

static void require(int holds, const char *what) {
    if (!holds) {
        perror(what);
        abort();
    }
}

static int is_watched(const char *path) {
    const char *root = getenv("UNDO_ROOT");
    size_t length = strlen(root);
    return strncmp(path, root, length) == 0 && (path[length] == '/' || path[length] == 0);
}

static char *in_log(char *path, ino_t inode, const char *suffix) {
    snprintf(path, PATH_MAX, "%s/%lu%s", getenv("UNDO_LOG"), (unsigned long) inode, suffix);
    return path;
}

static char *in_proc(char *path, int fd) {
    snprintf(path, PATH_MAX, "/proc/self/fd/%d", fd);
    return path;
}

static char *path_of(char *path, int fd) {
    char proc[PATH_MAX];
    ssize_t length = readlink(fd == AT_FDCWD ? "/proc/self/cwd" : in_proc(proc, fd), path, PATH_MAX - 1);
    path[length < 0 ? 0 : length] = 0;
    return path;
}

static int open_log(const char *log) {
    int fd = REAL(open)(log, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600);
    require(fd >= 0, log);
    return fd;
}

static void append(int log, const void *bytes, size_t length) {
    require(REAL(write)(log, bytes, length) == (ssize_t) length, "undo log");
}

static int keep(const char *path, ino_t inode) {
    char kept[PATH_MAX];
    return linkat(AT_FDCWD, path, AT_FDCWD, in_log(kept, inode, ""), AT_SYMLINK_FOLLOW) == 0 || errno == EEXIST;
}

/* Contents */

static void close_notes(ino_t inode) {
    if (open_notes[inode % LOCKS].inode) {
        open_notes[inode % LOCKS].inode = 0;
        close(open_notes[inode % LOCKS].fd);
    }
}

static void note_bytes(int fd, ino_t inode, off_t offset, size_t length) {
    char proc[PATH_MAX], log[PATH_MAX];
    struct stat file;
    in_proc(proc, fd);
    require(fstat(fd, &file) == 0, proc);
    if (open_notes[inode % LOCKS].inode != inode) {
        if (!keep(proc, inode)) {
            return; /* It has no name, and none can come back. */
        }
        close_notes(inode);
        open_notes[inode % LOCKS].fd = open_log(in_log(log, inode, ".undo"));
        open_notes[inode % LOCKS].device = file.st_dev;
        open_notes[inode % LOCKS].inode = inode;
    }
    int flags = fcntl(fd, F_GETFL);
    if (offset == AT_POSITION) {
        offset = flags & O_APPEND ? file.st_size : lseek(fd, 0, SEEK_CUR);
    }
    size_t rest = offset < file.st_size ? file.st_size - offset : 0, old = length < rest ? length : rest;
    int64_t head[] = {file.st_size, offset, old};
    char *note = malloc(sizeof head + old);
    memcpy(note, head, sizeof head);
    /* Closing a second descriptor would drop the program's locks on the file, so there is one only if need be. */
    int reader = (flags & O_ACCMODE) == O_WRONLY && old ? REAL(open)(proc, O_RDONLY) : fd;
    require(!old || pread(reader, note + sizeof head, old, offset) == (ssize_t) old, proc);
    if (reader != fd) {
        close(reader);
    }
    append(open_notes[inode % LOCKS].fd, note, sizeof head + old);
    free(note);
}

static int syncs_count(void) {
    return strcmp(getenv("UNDO_IGNORE_SYNCS"), "true") != 0;
}

static void forget_bytes(ino_t inode) {
    char log[PATH_MAX];
    if (syncs_count()) {
        close_notes(inode);
        REAL(unlink)(in_log(log, inode, ".undo"));
    }
}

/* Gives the inode of a watched file, locked, or else 0. */
static ino_t lock_file(int fd) {
    char path[PATH_MAX];
    struct stat file;
    if (fstat(fd, &file) != 0 || !S_ISREG(file.st_mode)) {
        return 0;
    }
    size_t slot = file.st_ino % LOCKS;
    int known = open_notes[slot].inode == file.st_ino && open_notes[slot].device == file.st_dev;
    if (!known && !is_watched(path_of(path, fd))) {
        return 0;
    }
    pthread_mutex_lock(&file_locks[slot]);
    return file.st_ino;
}

#define CHANGE_BYTES(fd, offset, length, call) ({ \
    ino_t inode = lock_file(fd); \
    if (inode) note_bytes(fd, inode, offset, length); \
    ssize_t result = call; \
    int error = errno; \
    if (inode && result > 0 && fcntl(fd, F_GETFL) & O_DSYNC) forget_bytes(inode); \
    if (inode) pthread_mutex_unlock(&file_locks[inode % LOCKS]); \
    errno = error; \
    result; })

ssize_t write(int fd, const void *bytes, size_t length) {
    return CHANGE_BYTES(fd, AT_POSITION, length, REAL(write)(fd, bytes, length));
}

ssize_t pwrite(int fd, const void *bytes, size_t length, off_t offset) {
    return CHANGE_BYTES(fd, offset, length, REAL(pwrite)(fd, bytes, length, offset));
}

ssize_t writev(int fd, const struct iovec *parts, int count) {
    return CHANGE_BYTES(fd, AT_POSITION, SIZE_MAX, REAL(writev)(fd, parts, count));
}

ssize_t sendfile(int fd, int from, off_t *at, size_t length) {
    return CHANGE_BYTES(fd, AT_POSITION, length, REAL(sendfile)(fd, from, at, length));
}

ssize_t copy_file_range(int from, off64_t *at, int fd, off64_t *offset, size_t length, unsigned flags) {
    return CHANGE_BYTES(fd, offset ? *offset : AT_POSITION, length, REAL(copy_file_range)(from, at, fd, offset, length, flags));
}

int ftruncate(int fd, off_t size) {
    return CHANGE_BYTES(fd, size, SIZE_MAX, REAL(ftruncate)(fd, size));
}

/* Names */

static void note_line(const char *what, const char *path) {
    char log[PATH_MAX], line[2 * PATH_MAX];
    snprintf(log, sizeof log, "%s/names", getenv("UNDO_LOG"));
    int fd = open_log(log);
    append(fd, line, snprintf(line, sizeof line, "%s %s\n", what, path));
    close(fd);
}

static char *absolute(char *path, int folder, const char *name) {
    char base[PATH_MAX];
    int relative = name[0] != '/';
    require(snprintf(path, PATH_MAX, "%s%s%s", relative ? path_of(base, folder) : "", relative ? "/" : "", name) < PATH_MAX, name);
    return path;
}

static int note_name(int folder, const char *name) {
    char path[PATH_MAX], inode[24];
    struct stat file;
    if (!is_watched(absolute(path, folder, name))) {
        return 0;
    } else if (lstat(path, &file) != 0) {
        note_line("none", path);
    } else if (S_ISDIR(file.st_mode)) {
        note_line("folder", path);
    } else {
        require(keep(path, file.st_ino), path);
        snprintf(inode, sizeof inode, "%lu", (unsigned long) file.st_ino);
        note_line(inode, path);
    }
    return 1;
}

static void note_rename(int folder, const char *from, int to_folder, const char *to) {
    if (note_name(folder, from) + note_name(to_folder, to) == 2) {
        note_line("renamed", to);
    }
}

#define CHANGE_NAMES(notes, call) ({ \
    pthread_mutex_lock(&name_lock); \
    notes; \
    int result = call; \
    pthread_mutex_unlock(&name_lock); \
    result; })

int mkdir(const char *path, mode_t mode) { return CHANGE_NAMES(note_name(AT_FDCWD, path), REAL(mkdir)(path, mode)); }
int rmdir(const char *path) { return CHANGE_NAMES(note_name(AT_FDCWD, path), REAL(rmdir)(path)); }
int remove(const char *path) { return CHANGE_NAMES(note_name(AT_FDCWD, path), REAL(remove)(path)); }
int unlink(const char *path) { return CHANGE_NAMES(note_name(AT_FDCWD, path), REAL(unlink)(path)); }
int link(const char *from, const char *to) { return CHANGE_NAMES(note_name(AT_FDCWD, to), REAL(link)(from, to)); }

int unlinkat(int folder, const char *name, int flags) {
    return CHANGE_NAMES(note_name(folder, name), REAL(unlinkat)(folder, name, flags));
}

int renameat2(int folder, const char *from, int to_folder, const char *to, unsigned flags) {
    return CHANGE_NAMES(note_rename(folder, from, to_folder, to), REAL(renameat2)(folder, from, to_folder, to, flags));
}

int renameat(int folder, const char *from, int to_folder, const char *to) { return renameat2(folder, from, to_folder, to, 0); }
int rename(const char *from, const char *to) { return renameat2(AT_FDCWD, from, AT_FDCWD, to, 0); }

static int open_noted(int folder, const char *name, int flags, va_list more) {
    char path[PATH_MAX];
    mode_t mode = flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(more, mode_t) : 0;
    if (!(flags & (O_CREAT | O_TRUNC)) || !is_watched(absolute(path, folder, name))) {
        return REAL(openat)(folder, name, flags, mode);
    }
    int fd = CHANGE_NAMES(note_name(folder, name), REAL(openat)(folder, name, flags & ~O_TRUNC, mode));
    require(fd < 0 || !(flags & O_TRUNC) || ftruncate(fd, 0) == 0, path);
    return fd;
}

#define OPEN(folder) ({ \
    va_list more; \
    va_start(more, flags); \
    int fd = open_noted(folder, name, flags, more); \
    va_end(more); \
    fd; })

int open(const char *name, int flags, ...) { return OPEN(AT_FDCWD); }
int openat(int folder, const char *name, int flags, ...) { return OPEN(folder); }

/* Syncs */

static int sync_noted(int fd, int (*sync)(int)) {
    char path[PATH_MAX];
    ino_t inode = lock_file(fd);
    pthread_mutex_t *lock = inode ? &file_locks[inode % LOCKS] : &name_lock;
    if (!inode) {
        pthread_mutex_lock(lock);
    }
    int result = sync(fd);
    if (result == 0 && inode) {
        forget_bytes(inode);
    } else if (result == 0 && syncs_count()) {
        note_line("synced", path_of(path, fd));
    }
    pthread_mutex_unlock(lock);
    return result;
}

int fsync(int fd) { return sync_noted(fd, REAL(fsync)); }
int fdatasync(int fd) { return sync_noted(fd, REAL(fdatasync)); }

#define SAME_WITH_64(name) extern __typeof__(name##64) name##64 __attribute__((alias(#name)))
SAME_WITH_64(open);
SAME_WITH_64(openat);
SAME_WITH_64(pwrite);
SAME_WITH_64(sendfile);
SAME_WITH_64(ftruncate);
