/* From rows to exemplars, validated. Call these between eve_file_begin_read and its end. */
#ifndef EVE_STORE_READ_H
#define EVE_STORE_READ_H

#include "exemplar/exemplar.h"
#include "store/file.h"

/* A row of the exemplar table. It owns what it points to. */
typedef struct {
    eve_entry_info info;
    eve_exemplar *exemplar;
    char *name, *style, *credit;
    int64_t id, analysis_bytes;
} eve_entry;

/* Fill a zeroed entry from a row of "SELECT * FROM exemplar"; its exemplar has no arrays. Clear it
 * even if that fails. */
eve_status eve_entry_read(const eve_file *file, sqlite3_stmt *row, eve_entry *entry,
                          eve_error *error);
void eve_entry_clear(eve_entry *entry);

/* EVE_ERR_NOT_FOUND, with no message, if the file has no exemplar of that name. */
eve_status eve_find_exemplar(eve_file *file, const char *name, int64_t *id, eve_error *error);

/* The layers, and if with_recording also the audio and the pitch track. */
eve_status eve_read_exemplar(eve_file *file, int64_t id, bool with_recording, eve_exemplar **out,
                             eve_error *error);

#endif
