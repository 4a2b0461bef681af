#include "shell/lam-markdown.h"

#include <md4c.h>
#include <string.h>

typedef struct {
  GPtrArray *blocks;
  LamTextBlock *block; /* the open one, or NULL */
  GString *cell;       /* its markup so far */
  GArray *lists;       /* for each open list, the next item's number; 0 if it has bullets */
  char *bullet;        /* for the next block */
  gboolean in_head;
} Reader;

static void block_free(gpointer data) {
  LamTextBlock *block = data;
  g_free(block->bullet);
  g_ptr_array_unref(block->cells);
  g_string_free(block->text, TRUE);
  g_free(block->target);
  g_ptr_array_unref(block->links);
  g_free(block);
}

static char *make_anchor(const char *heading) {
  GString *anchor = g_string_new(NULL);
  for (const char *at = heading; *at; at = g_utf8_next_char(at)) {
    gunichar character = g_unichar_tolower(g_utf8_get_char(at));
    if (g_unichar_isalnum(character) || strchr(" -_", *at))
      g_string_append_unichar(anchor, character == ' ' ? '-' : character);
  }
  return g_string_free(anchor, FALSE);
}

static void end_cell(Reader *reader) {
  g_ptr_array_add(reader->block->cells, g_strchomp(g_strdup(reader->cell->str)));
  g_string_truncate(reader->cell, 0);
}

static void end_block(Reader *reader) {
  LamTextBlock *block = reader->block;
  if (!block)
    return;
  if (block->cells->len == 0)
    end_cell(reader);
  if (block->kind == LAM_BLOCK_HEADING)
    block->target = make_anchor(block->text->str);
  g_ptr_array_add(reader->blocks, g_steal_pointer(&reader->block));
}

static void begin_block(Reader *reader, LamTextBlockKind kind) {
  end_block(reader);
  reader->block = g_new(LamTextBlock, 1);
  *reader->block = (LamTextBlock){.kind = kind,
                                  .level = reader->lists->len,
                                  .bullet = g_steal_pointer(&reader->bullet),
                                  .cells = g_ptr_array_new_with_free_func(g_free),
                                  .text = g_string_new(NULL),
                                  .links = g_ptr_array_new_with_free_func(g_free)};
}

/* The items of a tight list hold their text without a paragraph. */
static LamTextBlock *open_block(Reader *reader) {
  if (!reader->block)
    begin_block(reader, LAM_BLOCK_PARAGRAPH);
  return reader->block;
}

static void begin_item(Reader *reader) {
  guint *number = &g_array_index(reader->lists, guint, reader->lists->len - 1);
  g_free(reader->bullet);
  reader->bullet = *number ? g_strdup_printf("%u.", (*number)++) : g_strdup("•");
}

static int enter_block(MD_BLOCKTYPE type, void *detail, void *data) {
  Reader *reader = data;
  if (type != MD_BLOCK_TH && type != MD_BLOCK_TD)
    end_block(reader);
  if (type == MD_BLOCK_UL || type == MD_BLOCK_OL) {
    guint first = type == MD_BLOCK_OL ? ((MD_BLOCK_OL_DETAIL *)detail)->start : 0;
    g_array_append_val(reader->lists, first);
  } else if (type == MD_BLOCK_LI) {
    begin_item(reader);
  } else if (type == MD_BLOCK_H) {
    begin_block(reader, LAM_BLOCK_HEADING);
    reader->block->level = ((MD_BLOCK_H_DETAIL *)detail)->level;
  } else if (type == MD_BLOCK_CODE) {
    begin_block(reader, LAM_BLOCK_CODE);
  } else if (type == MD_BLOCK_THEAD || type == MD_BLOCK_TBODY) {
    reader->in_head = type == MD_BLOCK_THEAD;
  } else if (type == MD_BLOCK_TR) {
    begin_block(reader, reader->in_head ? LAM_BLOCK_TABLE_HEAD : LAM_BLOCK_TABLE_ROW);
  }
  return 0;
}

static int leave_block(MD_BLOCKTYPE type, void *detail, void *data) {
  Reader *reader = data;
  if (type == MD_BLOCK_TH || type == MD_BLOCK_TD) {
    g_string_append_c(open_block(reader)->text, ' ');
    end_cell(reader);
  } else {
    end_block(reader);
  }
  if (type == MD_BLOCK_UL || type == MD_BLOCK_OL)
    g_array_set_size(reader->lists, reader->lists->len - 1);
  return 0;
}

/* NULL for a span without markup. */
static const char *tag_of(MD_SPANTYPE type, const void *detail) {
  if (type != MD_SPAN_A)
    return type == MD_SPAN_EM       ? "i"
           : type == MD_SPAN_STRONG ? "b"
           : type == MD_SPAN_CODE   ? "tt"
                                    : NULL;
  const MD_ATTRIBUTE *href = &((const MD_SPAN_A_DETAIL *)detail)->href;
  return href->size < 3 || memcmp(href->text, "../", 3) != 0 ? "a" : NULL;
}

static int enter_span(MD_SPANTYPE type, void *detail, void *data) {
  Reader *reader = data;
  LamTextBlock *block = open_block(reader);
  if (type == MD_SPAN_A && tag_of(type, detail)) {
    const MD_ATTRIBUTE *href = &((MD_SPAN_A_DETAIL *)detail)->href;
    char *address = href->size ? g_strndup(href->text, href->size) : g_strdup("");
    g_autofree char *tag = g_markup_printf_escaped("<a href=\"%s\">", address);
    g_ptr_array_add(block->links, address);
    g_string_append(reader->cell, tag);
  } else if (tag_of(type, detail)) {
    g_string_append_printf(reader->cell, "<%s>", tag_of(type, detail));
  } else if (type == MD_SPAN_IMG && block->kind == LAM_BLOCK_PARAGRAPH && block->text->len == 0) {
    /* A picture that shares its paragraph shows as its description. */
    const MD_ATTRIBUTE *source = &((MD_SPAN_IMG_DETAIL *)detail)->src;
    block->kind = LAM_BLOCK_PICTURE;
    block->target = source->size ? g_strndup(source->text, source->size) : g_strdup("");
  }
  return 0;
}

static int leave_span(MD_SPANTYPE type, void *detail, void *data) {
  if (tag_of(type, detail))
    g_string_append_printf(((Reader *)data)->cell, "</%s>", tag_of(type, detail));
  return 0;
}

static int add_text(MD_TEXTTYPE type, const MD_CHAR *text, MD_SIZE size, void *data) {
  Reader *reader = data;
  g_autofree char *plain = type == MD_TEXT_SOFTBR ? g_strdup(" ") : g_strndup(text, size);
  g_autofree char *markup = g_markup_escape_text(plain, -1);
  g_string_append(open_block(reader)->text, plain);
  g_string_append(reader->cell, markup);
  return 0;
}

GPtrArray *lam_markdown_parse(const char *markdown) {
  static const MD_PARSER parser = {.flags = MD_FLAG_TABLES | MD_FLAG_NOHTML,
                                   .enter_block = enter_block,
                                   .leave_block = leave_block,
                                   .enter_span = enter_span,
                                   .leave_span = leave_span,
                                   .text = add_text};
  g_autoptr(GString) cell = g_string_new(NULL);
  g_autoptr(GArray) lists = g_array_new(FALSE, FALSE, sizeof(guint));
  Reader reader = {
      .blocks = g_ptr_array_new_with_free_func(block_free), .cell = cell, .lists = lists};
  md_parse(markdown, (MD_SIZE)strlen(markdown), &parser, &reader);
  end_block(&reader);
  g_free(reader.bullet);
  return reader.blocks;
}
