/* Reference counting for the core's immutable types, which threads share without locks. */
#pragma once

#include <glib.h>

/* Declares prefix_ref, prefix_unref and g_autoptr support. Both functions accept NULL. */
#define WB_DECLARE_SHARED(Type, prefix)                                                            \
    Type *prefix##_ref(Type *self);  /* NOLINT(bugprone-macro-parentheses): a type */              \
    void prefix##_unref(Type *self); /* NOLINT(bugprone-macro-parentheses) */                      \
    G_DEFINE_AUTOPTR_CLEANUP_FUNC(Type, prefix##_unref)

/* Defines them for a type made with g_atomic_rc_box_new0. `clear` frees what a Type holds. */
#define WB_DEFINE_SHARED(Type, prefix, clear)                                                      \
    Type *prefix##_ref(Type *self) /* NOLINT(bugprone-macro-parentheses): a type */                \
    {                                                                                              \
        return self != NULL ? g_atomic_rc_box_acquire(self) : NULL;                                \
    }                                                                                              \
    void prefix##_unref(Type *self) /* NOLINT(bugprone-macro-parentheses) */                       \
    {                                                                                              \
        if (self != NULL) {                                                                        \
            g_atomic_rc_box_release_full(self, (GDestroyNotify)(clear));                           \
        }                                                                                          \
    }
