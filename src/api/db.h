/* ---- Databases ------------------------------------------------------------------------------- */

typedef struct eve_db eve_db;
typedef struct eve_listing eve_listing;

#define EVE_MAX_NAME_BYTES 255 /* of an exemplar or a style */
#define EVE_MAX_CREDIT_BYTES 4096

#define EVE_DB_WRITE 1u  /* allow changes */
#define EVE_DB_CREATE 2u /* with EVE_DB_WRITE: create the file if it is missing */

/* Open the database at path. With NULL: $EVE_DB if set, else the user's own database laid over
 * the read-only installed one. Either of those two may be missing, and a style of the user's hides
 * the installed style of that name. Any call waits up to a minute for another program's lock. */
EVE_API eve_status eve_db_open(const char *path, unsigned flags, eve_db **out, eve_error *error);
EVE_API void eve_db_close(eve_db *db);

/* The file that changes go to, which need not exist; NULL if the user has no home folder. */
EVE_API const char *eve_db_path(const eve_db *db);

/* The style outlives the database. An unknown name's message lists the known ones. Of a style with
 * more than 64 exemplars or 16 MB of analysis, a well-spread choice is loaded. */
EVE_API eve_status eve_db_load_style(eve_db *db, const char *name, eve_style **out,
                                     eve_error *error);

/* One exemplar with its audio and pitch track. It outlives the database. */
EVE_API eve_status eve_db_load_exemplar(eve_db *db, const char *name, eve_exemplar **out,
                                        eve_error *error);

typedef struct {
    const char *name;
    const char *style;
    const char *credit; /* "" for none */
    bool installed;     /* comes from the installed database, under the user's */
    const eve_exemplar_info *exemplar;
} eve_entry_info;

/* What the database holds now, without hidden styles. The listing outlives the database. */
EVE_API eve_status eve_db_list(eve_db *db, eve_listing **out, eve_error *error);
EVE_API void eve_listing_free(eve_listing *listing);

/* Counting from 0; NULL past the last. Styles are in the order of their bytes, and entries by
 * style, then pitch, then name. */
EVE_API const eve_entry_info *eve_listing_entry_at(const eve_listing *listing, size_t index);
EVE_API const char *eve_listing_style_at(const eve_listing *listing, size_t index);

/* Changes between these two are stored together or not at all; closing first discards them. After
 * EVE_ERR_IO or EVE_ERR_NOMEM the earlier ones may be lost too, and then the commit fails. */
EVE_API eve_status eve_db_begin(eve_db *db, eve_error *error);
EVE_API eve_status eve_db_commit(eve_db *db, eve_error *error);

#define EVE_DB_REPLACE 1u /* overwrite an exemplar of the same name */

/* name and style are not empty. credit may be NULL. flags is 0 or EVE_DB_REPLACE. */
EVE_API eve_status eve_db_add(eve_db *db, const eve_exemplar *exemplar, const char *name,
                              const char *style, const char *credit, unsigned flags,
                              eve_error *error);

/* Also removes an exemplar that is too damaged to load. */
EVE_API eve_status eve_db_remove(eve_db *db, const char *name, eve_error *error);

/* Hears of one exemplar: problem is NULL if it is sound. It must not use the database. */
typedef void eve_db_reporter(void *context, const char *name, const char *problem);

/* Verify the files' structure and read every exemplar whole, or only the named one if name is not
 * NULL. Goes on past damaged exemplars, then fails with EVE_ERR_FORMAT. report may be NULL. */
EVE_API eve_status eve_db_check(eve_db *db, const char *name, eve_db_reporter *report,
                                void *context, eve_error *error);
