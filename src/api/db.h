/* ---- Databases ------------------------------------------------------------------------------- */

typedef struct eve_db eve_db;

#define EVE_DB_WRITE 1u  /* allow changes */
#define EVE_DB_CREATE 2u /* with EVE_DB_WRITE: create the file if it is missing */

/* Open the database at path. With NULL: $EVE_DB if set, else the user's own database laid over
 * the read-only installed one. */
EVE_API eve_status eve_db_open(const char *path, unsigned flags, eve_db **out, eve_error *error);
EVE_API void eve_db_close(eve_db *db);

/* The style outlives the database. An unknown name's message lists the known ones. */
EVE_API eve_status eve_db_load_style(eve_db *db, const char *name, eve_style **out,
                                     eve_error *error);

/* Changes between these two are stored together or not at all; closing first discards them. */
EVE_API eve_status eve_db_begin(eve_db *db, eve_error *error);
EVE_API eve_status eve_db_commit(eve_db *db, eve_error *error);

#define EVE_DB_REPLACE 1u /* overwrite an exemplar of the same name */

/* credit may be NULL. flags is 0 or EVE_DB_REPLACE. */
EVE_API eve_status eve_db_add(eve_db *db, const eve_exemplar *exemplar, const char *name,
                              const char *style, const char *credit, unsigned flags,
                              eve_error *error);
