#pragma once

void wb_print_help(void);
void wb_print_mpi_help(void);

/* The reference page, docs/keys.md. */
void wb_print_key_reference(void);
