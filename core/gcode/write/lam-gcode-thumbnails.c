#include "gcode/write/lam-gcode-thumbnails.h"

#include "base/lam-error.h"
#include "gcode/write/lam-thumbnail.h"

#include <glib/gi18n-lib.h>

enum { LARGEST = 1000, ROW_LENGTH = 78 };

typedef struct {
  int width, height;
  gboolean qoi;
} Size;

static GArray *parse_sizes(const char *text, GError **error) {
  g_autoptr(GArray) sizes = g_array_new(FALSE, FALSE, sizeof(Size));
  g_auto(GStrv) words = g_strsplit_set(text, ", ", -1);
  for (guint i = 0; words[i]; i++) {
    if (!*words[i])
      continue;
    char *at = NULL;
    gint64 width = g_ascii_strtoll(words[i], &at, 10);
    gint64 height = g_ascii_tolower(*at) == 'x' ? g_ascii_strtoll(at + 1, &at, 10) : 0;
    Size size = {
        .width = (int)width, .height = (int)height, .qoi = g_ascii_strcasecmp(at, "/qoi") == 0};
    if (MIN(width, height) < 1 || MAX(width, height) > LARGEST ||
        (*at && !size.qoi && g_ascii_strcasecmp(at, "/png") != 0)) {
      lam_fail(error, LAM_ERROR_INVALID_SETTING,
               _("thumbnails needs sizes up to %d, like “64x64” or “16x16/qoi”, not “%s”"), LARGEST,
               words[i]);
      return NULL;
    }
    g_array_append_val(sizes, size);
  }
  return g_steal_pointer(&sizes);
}

static cairo_surface_t *fit(cairo_surface_t *picture, Size size) {
  double width = cairo_image_surface_get_width(picture);
  double height = cairo_image_surface_get_height(picture);
  double scale = MIN(size.width / width, size.height / height);
  cairo_surface_t *fitted =
      cairo_image_surface_create(CAIRO_FORMAT_ARGB32, size.width, size.height);
  cairo_t *cairo = cairo_create(fitted);
  cairo_translate(cairo, (size.width - width * scale) / 2, (size.height - height * scale) / 2);
  cairo_scale(cairo, scale, scale);
  cairo_set_source_surface(cairo, picture, 0, 0);
  cairo_paint(cairo);
  cairo_destroy(cairo);
  cairo_surface_flush(fitted);
  return fitted;
}

static cairo_status_t collect_png(void *bytes, const unsigned char *data, unsigned int length) {
  g_byte_array_append(bytes, data, length);
  return CAIRO_STATUS_SUCCESS;
}

static void put(GByteArray *bytes, guint32 value, int count) {
  while (count-- > 0)
    g_byte_array_append(bytes, &(guint8){(guint8)(value >> 8 * count)}, 1);
}

/* From Cairo's premultiplied ARGB. */
static guint32 straight_rgba(guint32 pixel) {
  guint32 alpha = pixel >> 24, rgba = alpha;
  for (int shift = 0; shift < 24 && alpha > 0; shift += 8)
    rgba |= MIN((pixel >> shift & 255) * 255 / alpha, 255) << (shift + 8);
  return rgba;
}

/* The Quite OK Image format, which Prusa's displays read. Runs, recent colours and literals are
 * enough for a picture with so few shades. */
static void encode_qoi(cairo_surface_t *image, Size size, GByteArray *bytes) {
  enum { RUN = 0xC0, RGBA = 0xFF, LONGEST_RUN = 62 };
  g_byte_array_append(bytes, (const guint8 *)"qoif", 4);
  put(bytes, size.width, 4);
  put(bytes, size.height, 4);
  put(bytes, 0x0400, 2); /* four channels, sRGB */

  const guint32 *pixels = (const guint32 *)(gpointer)cairo_image_surface_get_data(image);
  guint32 recent[64] = {0}, previous = 255, run = 0;
  for (int i = 0, count = size.width * size.height; i < count; i++) {
    guint32 rgba = straight_rgba(pixels[i]);
    run += rgba == previous;
    if (run > 0 && (rgba != previous || run == LONGEST_RUN || i == count - 1)) {
      put(bytes, RUN | (run - 1), 1);
      run = 0;
    }
    if (rgba == previous)
      continue;
    guint32 slot =
        ((rgba >> 24) * 3 + (rgba >> 16 & 255) * 5 + (rgba >> 8 & 255) * 7 + (rgba & 255) * 11) %
        64;
    put(bytes, recent[slot] == rgba ? slot : RGBA, 1);
    if (recent[slot] != rgba)
      put(bytes, rgba, 4);
    previous = recent[slot] = rgba;
  }
  put(bytes, 0, 4);
  put(bytes, 1, 4);
}

static void append_picture(GString *out, cairo_surface_t *picture, Size size) {
  g_autoptr(cairo_surface_t) image = fit(picture, size);
  g_autoptr(GByteArray) bytes = g_byte_array_new();
  if (size.qoi)
    encode_qoi(image, size, bytes);
  else
    cairo_surface_write_to_png_stream(image, collect_png, bytes);

  const char *tag = size.qoi ? "thumbnail_QOI" : "thumbnail";
  g_autofree char *text = g_base64_encode(bytes->data, bytes->len);
  guint length = (guint)strlen(text);
  g_string_append_printf(out, ";\n; %s begin %dx%d %u\n", tag, size.width, size.height, length);
  for (guint at = 0; at < length; at += ROW_LENGTH)
    g_string_append_printf(out, "; %.*s\n", ROW_LENGTH, text + at);
  g_string_append_printf(out, "; %s end\n;\n", tag);
}

typedef struct {
  guchar *pixels;
  int width, height, stride;
  const GArray *sizes;
  GString **texts;
} Encoding;

/* The last size is usually the slowest, so it starts first. Threads share no object of Cairo's. */
static void encode_size(guint turn, gpointer data) {
  const Encoding *encoding = data;
  guint index = encoding->sizes->len - 1 - turn;
  g_autoptr(cairo_surface_t) picture = cairo_image_surface_create_for_data(
      encoding->pixels, CAIRO_FORMAT_ARGB32, encoding->width, encoding->height, encoding->stride);
  append_picture(encoding->texts[index], picture, g_array_index(encoding->sizes, Size, index));
}

gboolean lam_gcode_thumbnails(GString *out, const LamProgram *program, const LamJob *job,
                              GError **error) {
  g_autoptr(GArray) sizes = parse_sizes(program->settings->thumbnails, error);
  if (!sizes || sizes->len == 0)
    return sizes != NULL;

  /* Drawn once, and larger than needed, so that scaling down smooths it. */
  int largest = 0;
  for (guint i = 0; i < sizes->len; i++)
    largest = MAX(largest, g_array_index(sizes, Size, i).height);
  g_autoptr(cairo_surface_t) picture = lam_thumbnail_draw(program, largest * 3 / 2 + 32);
  g_autofree GString **texts = g_new(GString *, sizes->len);
  for (guint i = 0; i < sizes->len; i++)
    texts[i] = g_string_new(NULL);
  Encoding encoding = {.pixels = cairo_image_surface_get_data(picture),
                       .width = cairo_image_surface_get_width(picture),
                       .height = cairo_image_surface_get_height(picture),
                       .stride = cairo_image_surface_get_stride(picture),
                       .sizes = sizes,
                       .texts = texts};
  LamJob quiet = lam_job_serial(job);
  quiet.threads = job ? job->threads : 0;
  gboolean done = lam_parallel_for(&quiet, sizes->len, encode_size, &encoding, error);
  for (guint i = 0; i < sizes->len; i++) {
    g_string_append(out, texts[i]->str);
    g_string_free(texts[i], TRUE);
  }
  return done;
}
