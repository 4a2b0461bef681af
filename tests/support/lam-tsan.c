/* GLib is built without ThreadSanitizer, which therefore cannot see its locks and counts. The
 * linker sends our calls through these, which tell it what each one orders. */
#include <glib.h>

void __tsan_acquire(void *address);
void __tsan_release(void *address);

#define WRAP(type, name, parameters)                                                               \
  type __real_##name parameters;                                                                   \
  type __wrap_##name parameters;                                                                   \
  type __wrap_##name parameters

WRAP(void, g_mutex_lock, (GMutex * mutex)) {
  __real_g_mutex_lock(mutex);
  __tsan_acquire(mutex);
}

WRAP(void, g_mutex_unlock, (GMutex * mutex)) {
  __tsan_release(mutex);
  __real_g_mutex_unlock(mutex);
}

WRAP(void, g_cond_wait, (GCond * cond, GMutex *mutex)) {
  __tsan_release(mutex);
  __real_g_cond_wait(cond, mutex);
  __tsan_acquire(mutex);
}

WRAP(gboolean, g_cond_wait_until, (GCond * cond, GMutex *mutex, gint64 end)) {
  __tsan_release(mutex);
  gboolean signalled = __real_g_cond_wait_until(cond, mutex, end);
  __tsan_acquire(mutex);
  return signalled;
}

WRAP(void, g_async_queue_push, (GAsyncQueue * queue, gpointer item)) {
  __tsan_release(queue);
  __real_g_async_queue_push(queue, item);
}

WRAP(gpointer, g_async_queue_try_pop, (GAsyncQueue * queue)) {
  gpointer item = __real_g_async_queue_try_pop(queue);
  __tsan_acquire(queue);
  return item;
}

/* Libraries' own data under their own locks: Fontconfig's, which Pango loads on a thread, the list
 * nodes of GLib's queues, and the test's name, which GLib's worker logs. */
const char *__tsan_default_suppressions(void);
const char *__tsan_default_suppressions(void) {
  return "race:libfontconfig.so\nrace:^g_slice_free1$\nrace:^g_strconcat$\n";
}
