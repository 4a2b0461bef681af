#include "shell/lam-manual.h"

#include "base/lam-error.h"
#include "base/lam-file.h"

#include <glib/gi18n.h>
#include <lam-manual-folder.h>

/* Found from the program's own place, so that a build folder and a moved prefix both work. */
static char *find_folder(void) {
  static const char *const places[] = {"../data/manual", "../../data/manual",
                                       "../share/lamina/manual"};
  g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
  g_autofree char *folder = g_path_get_dirname(program ? program : G_DIR_SEPARATOR_S);
  for (guint i = 0; i < G_N_ELEMENTS(places); i++) {
    g_autofree char *place = g_canonicalize_filename(places[i], folder);
    g_autofree char *page = g_build_filename(place, "docs", "window.md", NULL);
    if (g_file_test(page, G_FILE_TEST_EXISTS))
      return g_steal_pointer(&place);
  }
  return g_strdup(LAM_MANUAL_DIR);
}

static char *read_text(const char *folder, const char *name, GError **error) {
  g_autofree char *path = g_build_filename(folder, name, NULL);
  g_autoptr(GBytes) bytes = lam_file_read(path, 1 << 24, error);
  return bytes ? g_utf8_make_valid(g_bytes_get_data(bytes, NULL), -1) : NULL;
}

static void page_free(gpointer data) {
  LamManualPage *page = data;
  g_free(page->name);
  g_free(page->title);
  g_free(page->folder);
  g_ptr_array_unref(page->blocks);
  g_free(page);
}

static LamManualPage *page_new(const char *folder, const char *name, const char *markdown) {
  GPtrArray *blocks = lam_markdown_parse(markdown);
  const LamTextBlock *first = blocks->len > 0 ? blocks->pdata[0] : NULL;
  LamManualPage *page = g_new(LamManualPage, 1);
  *page = (LamManualPage){.name = g_strdup(name),
                          .title = g_strdup(first ? first->text->str : name),
                          .folder = g_strdup(folder),
                          .blocks = blocks};
  return page;
}

static gsize place_in_contents(const LamManualPage *page, const char *readme) {
  g_autofree char *link = g_strdup_printf("(docs/%s)", page->name);
  const char *found = g_strrstr(readme, link);
  return found ? (gsize)(found - readme) : G_MAXSIZE;
}

static int compare_pages(gconstpointer first, gconstpointer second, gpointer readme) {
  const LamManualPage *a = *(LamManualPage *const *)first, *b = *(LamManualPage *const *)second;
  gsize place_a = place_in_contents(a, readme), place_b = place_in_contents(b, readme);
  return place_a == place_b ? strcmp(a->name, b->name) : place_a < place_b ? -1 : 1;
}

GPtrArray *lam_manual_load(GError **error) {
  g_autofree char *top = find_folder(), *folder = g_build_filename(top, "docs", NULL);
  g_autofree char *readme = read_text(top, "README.md", NULL);
  g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
  g_autoptr(GPtrArray) pages = g_ptr_array_new_with_free_func(page_free);
  for (const char *name; listing && (name = g_dir_read_name(listing));) {
    if (!g_str_has_suffix(name, ".md"))
      continue;
    g_autofree char *markdown = read_text(folder, name, error);
    if (!markdown)
      return NULL;
    g_ptr_array_add(pages, page_new(folder, name, markdown));
  }
  if (pages->len == 0 || !readme) {
    lam_fail(error, LAM_ERROR_INVALID_FILE, _("The manual has not been installed."));
    return NULL;
  }
  g_ptr_array_sort_with_data(pages, compare_pages, readme);
  return g_steal_pointer(&pages);
}

static gboolean has_name(gconstpointer page, gconstpointer name) {
  return g_str_equal(((const LamManualPage *)page)->name, name);
}

static gboolean has_anchor(gconstpointer data, gconstpointer anchor) {
  const LamTextBlock *block = data;
  return block->kind == LAM_BLOCK_HEADING && g_str_equal(block->target, anchor);
}

gboolean lam_manual_follow(const GPtrArray *pages, const char *link, LamManualPlace *place) {
  g_autofree char *name = g_strndup(link, strcspn(link, "#"));
  const char *anchor = strchr(link, '#');
  LamManualPlace found = {.page = place->page};
  if (*name && !g_ptr_array_find_with_equal_func((GPtrArray *)pages, name, has_name, &found.page))
    return FALSE;
  const LamManualPage *page = pages->pdata[found.page];
  if (anchor &&
      !g_ptr_array_find_with_equal_func(page->blocks, anchor + 1, has_anchor, &found.block))
    return FALSE;
  *place = found;
  return TRUE;
}

guint lam_manual_page_find(const LamManualPage *page, const char *query) {
  g_autofree char *wanted = g_utf8_casefold(query, -1);
  guint first = G_MAXUINT;
  for (guint i = 0; i < page->blocks->len; i++) {
    const LamTextBlock *block = page->blocks->pdata[i];
    if (first != G_MAXUINT && block->kind != LAM_BLOCK_HEADING)
      continue;
    g_autofree char *text = g_utf8_casefold(block->text->str, -1);
    if (!strstr(text, wanted))
      continue;
    if (block->kind == LAM_BLOCK_HEADING)
      return i;
    first = i;
  }
  return first;
}
