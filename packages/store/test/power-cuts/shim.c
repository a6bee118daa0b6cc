// Preloaded into a process, this appends to TRACE_FILE each call that changes a file in TRACE_FOLDER.
// trace.ts reads the records. A call that is not wrapped here fails the comparison at the end of record.ts.
#define _GNU_SOURCE
#include <alloca.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <time.h>
#include <unistd.h>

enum kind { CREATE, UNLINK, RENAME, WRITE, TRUNCATE, SYNC_BEGIN, SYNC_END };

// Followed by a name and by data. The number is an offset, a size, or the id of a sync.
struct header {
  uint32_t kind, name_bytes, data_bytes, time_ms;
  uint64_t inode, number;
};

// Even on a fast disk, other threads get time to write while a sync is under way.
#define SYNC_DELAY_US 2000

#define REAL(name) ({ \
  static __typeof__(name) *real; \
  if (!real) real = dlsym(RTLD_NEXT, #name); \
  real; \
})

// Held across a call and its record, so that the order of the trace is the order in which things happened.
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static const char *folder;
static int trace;
static uint64_t syncs;

__attribute__((constructor)) static void start(void) {
  trace = REAL(open)(getenv("TRACE_FILE"), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600);
  if (trace < 0) abort();
  folder = getenv("TRACE_FOLDER");
}

// The name within the folder, "" for the folder itself, or NULL for a file that is not traced.
static const char *name_of(const char *path) {
  if (!folder || strncmp(path, folder, strlen(folder)) != 0) return NULL;
  const char *rest = path + strlen(folder);
  if (*rest == '\0') return rest;
  // SQLite maps the log's index into memory, and makes it anew after a restart.
  return *rest == '/' && !strstr(rest, "-shm") ? rest + 1 : NULL;
}

// Asking the kernel each time spares a table of descriptors.
static const char *name_at(int fd, char path[PATH_MAX]) {
  char link[32];
  snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
  ssize_t length = readlink(link, path, PATH_MAX - 1);
  path[length < 0 ? 0 : length] = '\0';
  return name_of(path);
}

static void record(enum kind kind, int fd, const char *name, uint64_t number, const void *data, size_t bytes) {
  struct stat file = {0};
  struct timespec now;
  if (fd >= 0) fstat(fd, &file);
  clock_gettime(CLOCK_MONOTONIC, &now);
  struct header header = {kind, strlen(name), bytes, now.tv_sec * 1000 + now.tv_nsec / 1000000, file.st_ino, number};
  struct iovec parts[] = {{&header, sizeof header}, {(void *)name, header.name_bytes}, {(void *)data, bytes}};
  if (writev(trace, parts, 3) != (ssize_t)(sizeof header + header.name_bytes + bytes)) abort();
}

// Makes the call. If it concerns a traced file and succeeds, `then` records it, and may use `name` and `result`.
#define TRACED(find_name, call, then) ({ \
  const char *name = find_name; \
  if (name) pthread_mutex_lock(&lock); \
  __typeof__(call) result = call; \
  if (name && result >= 0) then; \
  if (name) pthread_mutex_unlock(&lock); \
  result; \
})

#define NAME_AT(fd) name_at(fd, alloca(PATH_MAX))

static int sync_traced(__typeof__(fsync) *real, int fd) {
  const char *name = NAME_AT(fd);
  if (!name) return real(fd);
  pthread_mutex_lock(&lock);
  uint64_t id = ++syncs;
  record(SYNC_BEGIN, fd, name, id, NULL, 0);
  pthread_mutex_unlock(&lock);

  usleep(SYNC_DELAY_US);
  if (real(fd) < 0) return -1;

  pthread_mutex_lock(&lock);
  record(SYNC_END, fd, name, id, NULL, 0);
  pthread_mutex_unlock(&lock);
  return 0;
}

int open64(const char *path, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  mode_t mode = (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(rest, mode_t) : 0;
  va_end(rest);
  int is_new = 0;
  return TRACED(name_of(path), (is_new = name && access(path, F_OK) < 0, REAL(open64)(path, flags, mode)), {
    if (is_new) record(CREATE, result, name, 0, NULL, 0);
    else if (flags & O_TRUNC) record(TRUNCATE, result, name, 0, NULL, 0);
  });
}

ssize_t write(int fd, const void *data, size_t bytes) {
  return TRACED(NAME_AT(fd), REAL(write)(fd, data, bytes),
                record(WRITE, fd, name, lseek(fd, 0, SEEK_CUR) - result, data, result));
}

ssize_t pwrite64(int fd, const void *data, size_t bytes, off64_t offset) {
  return TRACED(NAME_AT(fd), REAL(pwrite64)(fd, data, bytes, offset), record(WRITE, fd, name, offset, data, result));
}

int ftruncate64(int fd, off64_t size) {
  return TRACED(NAME_AT(fd), REAL(ftruncate64)(fd, size), record(TRUNCATE, fd, name, size, NULL, 0));
}

int unlink(const char *path) {
  return TRACED(name_of(path), REAL(unlink)(path), record(UNLINK, -1, name, 0, NULL, 0));
}

int rename(const char *from, const char *to) {
  const char *target = name_of(to);
  return TRACED(target ? name_of(from) : NULL, REAL(rename)(from, to),
                record(RENAME, -1, name, 0, target, strlen(target)));
}

int fsync(int fd) { return sync_traced(REAL(fsync), fd); }

int fdatasync(int fd) { return sync_traced(REAL(fdatasync), fd); }
