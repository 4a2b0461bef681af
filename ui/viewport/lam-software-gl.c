#include "viewport/lam-software-gl.h"

#include <epoxy/gl.h>
#include <string.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

static gboolean draws_in_software(GdkDisplay *display) {
  g_autoptr(GdkGLContext) context = gdk_display_create_gl_context(display, NULL);
  if (!context || !gdk_gl_context_realize(context, NULL))
    return FALSE;
  gdk_gl_context_make_current(context);
  const char *driver = (const char *)glGetString(GL_RENDERER);
  gboolean software = driver && (strstr(driver, "llvmpipe") || strstr(driver, "softpipe"));
  gdk_gl_context_clear_current();
  return software;
}

void lam_tune_for_software_gl(GdkDisplay *display) {
  if (!draws_in_software(display))
    return;
  /* Cairo redraws only the widgets that change. GTK reads this key as it does the variable, which
   * cannot be set safely once there are threads. */
  if (!g_getenv("GSK_RENDERER"))
    g_object_set_data(G_OBJECT(display), "gsk-renderer", (gpointer) "cairo");
#ifdef __GLIBC__
  /* The driver frees tens of megabytes after each frame, and would fault them in for the next. */
  mallopt(M_MMAP_THRESHOLD, 16 << 20);
  mallopt(M_TRIM_THRESHOLD, 96 << 20);
#endif
}
