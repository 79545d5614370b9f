#pragma once

void wb_print_help(void);

/* The reference page, docs/keys.md. */
void wb_print_key_reference(void);
