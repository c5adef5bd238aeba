/* From an exemplar to rows. */
#ifndef EVE_STORE_WRITE_H
#define EVE_STORE_WRITE_H

#include "exemplar/exemplar.h"
#include "store/file.h"

/* Refuse what could not be read back. */
eve_status eve_vet_exemplar(const eve_exemplar *exemplar, const char *name, const char *style,
                            const char *credit, eve_error *error);

/* Insert a vetted exemplar under a free name. On failure, the caller must roll back. */
eve_status eve_write_exemplar(eve_file *file, const eve_exemplar *exemplar, const char *name,
                              const char *style, const char *credit, eve_error *error);

#endif
