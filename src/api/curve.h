/* ---- Curves ---------------------------------------------------------------------------------- */

typedef enum {
    EVE_CURVE_AMOUNT = 0, /* 0..1, linear between points */
    EVE_CURVE_F0 = 1,     /* Hz, linear; a step to or from 0 (unvoiced) falls between two points */
} eve_curve_kind;

/* Copy n_points >= 1 points whose times do not fall; two at one time make a step. The first and
 * last values hold beyond the ends. */
EVE_API eve_status eve_curve_new(eve_curve_kind kind, const double *times_s, const double *values,
                                 size_t n_points, eve_curve **out, eve_error *error);
EVE_API void eve_curve_free(eve_curve *curve);

/* Real-time safe. */
EVE_API double eve_curve_value(const eve_curve *curve, double time_s);

/* How many points the curve has. The two arrays belong to it; either pointer may be NULL. */
EVE_API size_t eve_curve_points(const eve_curve *curve, const double **times_s,
                                const double **values);

/* Read a curve from a file or pipe, whose format is told from its content. track picks a song's
 * track by name or by number from 1, or is NULL. offset_s is added to every time. A song that holds
 * no growl fails with EVE_ERR_UNSUITABLE. */
EVE_API eve_status eve_curve_read(eve_curve_kind kind, const char *path, const char *track,
                                  double offset_s, eve_curve **out, eve_error *error);

/* A stretch of an amount curve, faded in and out within its own bounds. */
typedef struct {
    double start_s, end_s;
    double amount;
    const char *style; /* NULL for the caller's default */
} eve_region;

/* An amount curve that is 0 outside the regions, which may be unsorted. Where they overlap, the one
 * that starts last holds. The styles' names are copied. */
EVE_API eve_status eve_curve_from_regions(const eve_region *regions, size_t n_regions,
                                          eve_curve **out, eve_error *error);

/* A change of style that a curve asks for. Call eve_stream_set_style when the input gets there: a
 * cue comes a little before its region, and one at or before time 0 holds from the start. Labels
 * also carry words such as "chorus", so the name need not be that of any style. */
typedef struct {
    double time_s;
    const char *style; /* NULL for the caller's default */
} eve_cue_info;

/* In order of time, counting from 0; NULL past the last. */
EVE_API const eve_cue_info *eve_curve_cue_at(const eve_curve *curve, size_t index);

/* Read a time as people write it, in any locale: "62.5", "62,5", "1:02.5", "0:01:02", "-250ms".
 * Fails with EVE_ERR_ARG. */
EVE_API eve_status eve_time_parse(const char *text, double *time_s, eve_error *error);

/* Read "START:END" or "START-END", then optionally "=" and a style, an amount or both, as in
 * "1:02-1:10=scream 80%". On success out->style is NULL or points into text, which is cut short
 * after the style. Fails with EVE_ERR_ARG. */
EVE_API eve_status eve_region_parse(char *text, eve_region *out, eve_error *error);
