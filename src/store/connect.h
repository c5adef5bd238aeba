/* The connection to a file, made safe for one from a stranger. */
#ifndef EVE_STORE_CONNECT_H
#define EVE_STORE_CONNECT_H

#include "store/file.h"

/* Connect to file->path, with the flags of eve_db_open, in place of any earlier connection.
 * Disconnect even if that fails. */
eve_status eve_connect(eve_file *file, unsigned flags, eve_error *error);
void eve_disconnect(eve_file *file);

#endif
