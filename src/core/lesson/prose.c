/* A step's text as Pango markup. */
#include "lesson/formula.h"

#include <string.h>

static void append_escaped(GString *markup, const char *open, const char *text, const char *close)
{
    g_autofree char *escaped = g_markup_escape_text(text, -1);
    g_string_append_printf(markup, "%s%s%s", open, escaped, close);
}

/* On one line: a fraction gets a slash. */
static void append_formula(GString *markup, const WbFormula *formula)
{
    const WbFormulaKind kind = formula->kind;
    const char *room = kind == WB_FORMULA_RELATION || kind == WB_FORMULA_OPERATOR ? "\u202F" : "";
    if (kind == WB_FORMULA_ITALIC || kind == WB_FORMULA_BOLD) {
        append_escaped(markup, kind == WB_FORMULA_BOLD ? "<b>" : "<i>", formula->text,
                       kind == WB_FORMULA_BOLD ? "</b>" : "</i>");
    } else if (kind > WB_FORMULA_BRACKETS) {
        append_escaped(markup, room, formula->text, room);
    } else if (kind == WB_FORMULA_BRACKETS) {
        g_string_append_c(markup, formula->text[0]);
    } else if (kind == WB_FORMULA_ROOT) {
        g_string_append(markup, "√");
    }
    for (guint i = 0; i < formula->parts->len; i++) {
        g_string_append(markup, i > 0 && kind == WB_FORMULA_FRACTION ? "/" : "");
        append_formula(markup, formula->parts->pdata[i]);
    }
    g_string_append(markup, kind == WB_FORMULA_BRACKETS ? formula->text + 1 : "");
    for (int above = 0; above < 2; above++) {
        const WbFormula *script = above ? formula->super : formula->sub;
        if (script != NULL) {
            g_string_append(markup, above ? "<sup>" : "<sub>");
            append_formula(markup, script);
            g_string_append(markup, above ? "</sup>" : "</sub>");
        }
    }
}

char *wb_prose_markup(const char *text, GError **error)
{
    g_autoptr(GString) markup = g_string_new(NULL);
    g_autoptr(GRegex) paragraph = g_regex_new(" *\\\\\\\\ *", 0, 0, NULL);
    for (const char *at = text;;) {
        g_autofree char *plain = g_strndup(at, strcspn(at, "$`"));
        g_autofree char *broken = g_regex_replace_literal(paragraph, plain, -1, 0, "\n\n", 0, NULL);
        append_escaped(markup, "", broken, "");
        at += strlen(plain);
        if (*at == '\0') {
            return g_strdup(markup->str);
        }
        const char *end = strchr(at + 1, *at);
        if (end == NULL) {
            wb_set_error(error, WB_ERROR_INPUT, "the text has a %c that is not closed", *at);
            return NULL;
        }
        g_autofree char *inner = g_strndup(at + 1, (size_t)(end - at - 1));
        if (*at == '`') {
            append_escaped(markup, "<span font_family='monospace' size='92%'>", inner, "</span>");
        } else {
            g_autoptr(WbFormula) formula = wb_formula_parse(inner, error);
            if (formula == NULL) {
                return NULL;
            }
            g_string_append(markup, "<span font_family='" WB_FORMULA_FONT "'>");
            append_formula(markup, formula);
            g_string_append(markup, "</span>");
        }
        at = end + 1;
    }
}
