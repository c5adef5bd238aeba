/* libeve: makes a clean voice growl.
 *
 * A stream (eve_stream) takes audio in blocks of any size and gives it back, rough and delayed by
 * a known latency. A model decides how; the default, "morph", takes the roughness from a style
 * (eve_style), which is a set of analysed growl samples (eve_exemplar) kept in a database (eve_db).
 *
 * Throughout:
 * - A function that can fail returns eve_status. If it takes an eve_error, which may be NULL, it
 *   puts the cause there. On failure, out-pointers are NULL and, unless the function says
 *   otherwise, nothing else has changed.
 * - A pointer may be NULL only where that is stated. Flags that a release does not know are
 *   refused, so later ones can add more.
 * - Every _free and _close accepts NULL. The library never prints or exits.
 * - A handle is for one thread at a time. Styles, curves and exemplars do not change once made,
 *   so any number of threads may share them.
 * - Each declaration names its thread. EVE_REALTIME calls do not allocate, lock or do I/O, and
 *   may be made on any thread, the audio thread included. EVE_BLOCKING calls may do all three, so
 *   keep them off the audio thread.
 * - Structures named _info belong to the library and may gain fields at their end: read them
 *   through the pointer given, and never copy or allocate them. The caller's own structures,
 *   eve_error, eve_region and eve_named_style, will not change.
 * - Text is UTF-8. Times are in seconds, and samples have full scale at 1. */
#ifndef EVE_H
#define EVE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifndef EVE_API
#if defined(__GNUC__)
#define EVE_API __attribute__((visibility("default")))
#else
#define EVE_API
#endif
#endif
#define EVE_REALTIME EVE_API
#define EVE_BLOCKING EVE_API

/* The release of this header. A program runs with any later library of the same major number. */
#define EVE_VERSION_MAJOR 1
#define EVE_VERSION_MINOR 1
#define EVE_VERSION_PATCH 0

#define EVE_MIN_RATE_HZ 8000
#define EVE_MAX_RATE_HZ 192000
#define EVE_MAX_CHANNELS 8
#define EVE_MIN_F0_HZ 55
#define EVE_MAX_F0_HZ 1400
#define EVE_DEFAULT_SEED 1

/* ---- Errors ---------------------------------------------------------------------------------- */

/* Later releases may add values. */
typedef enum {
    EVE_OK = 0,
    EVE_ERR_ARG = 1,         /* an argument is out of range */
    EVE_ERR_NOMEM = 2,       /* out of memory */
    EVE_ERR_IO = 3,          /* a file could not be read or written */
    EVE_ERR_FORMAT = 4,      /* a file is damaged, ambiguous or of another kind */
    EVE_ERR_NOT_FOUND = 5,   /* no such model, parameter, style or exemplar */
    EVE_ERR_EXISTS = 6,      /* the name is taken */
    EVE_ERR_UNSUITABLE = 7,  /* the input is sound but holds nothing usable, such as silence */
    EVE_ERR_LIMIT = 8,       /* the input is past a stated limit */
    EVE_ERR_UNSUPPORTED = 9, /* this needs a newer release, or a part left out of this build */
    EVE_ERR_CANCELLED = 10,  /* the caller asked to stop */
} eve_status;

/* The cause of a failure and the way out, in words for the user. */
typedef struct {
    char message[1024];
} eve_error;

EVE_REALTIME const char *eve_status_text(eve_status status);

/* The release of the library in use, such as "1.1.0". */
EVE_REALTIME const char *eve_version(void);

typedef struct eve_curve eve_curve;
typedef struct eve_exemplar eve_exemplar;
typedef struct eve_style eve_style;
typedef struct eve_stream eve_stream;

/* ---- Models ---------------------------------------------------------------------------------- */

typedef struct {
    const char *name;
    const char *unit; /* "" for a plain number */
    const char *summary;
    double min, max, initial;
    bool whole; /* takes whole numbers only */
    /* NULL, or a word for each whole number from min to max, then NULL. */
    const char *const *choices;
} eve_param_info;

typedef struct {
    const char *name;
    const char *summary;
    bool takes_style;
    const char *default_style; /* for when the user names none; NULL if it needs none */
    bool runs_live;            /* accepts EVE_STREAM_LIVE */
} eve_model_info;

/* Counting from 0; NULL past the last. The first model is the default. */
EVE_REALTIME const eve_model_info *eve_model_at(size_t index);
EVE_REALTIME const eve_param_info *eve_model_param_at(const eve_model_info *model, size_t index);

/* A NULL name finds the default. NULL if there is no such model. */
EVE_REALTIME const eve_model_info *eve_model_find(const char *name);

/* ---- Streams --------------------------------------------------------------------------------- */

/* Trade look-ahead for a latency of at most 10 ms. */
#define EVE_STREAM_LIVE 1u
/* Give up the "eve-" models' treatment of phrase endings, and the latency that it takes. */
#define EVE_STREAM_NO_ENDINGS 2u
/* Give up the tracker, and the latency that it takes. The voice is unvoiced wherever
 * eve_stream_set_f0 or _set_f0_curve gives no pitch. */
#define EVE_STREAM_GIVEN_PITCH 4u
/* Time eve_stream_set_amount to the output: a change is heard at once, not after the latency. For
 * hosts that delay their automation themselves. It costs processor time while the amount is 0. */
#define EVE_STREAM_UNDELAYED_AMOUNT 8u

/* model is a name, or NULL for the default. flags is 0 or EVE_STREAM_ flags. The stream starts at
 * amount 1 with EVE_DEFAULT_SEED. Settings made before the first frame hold from the start.
 * Later ones go with the input: they begin to glide in within 4 ms of its next frame, and are heard
 * after the latency. */
EVE_BLOCKING eve_status eve_stream_new(const char *model, double rate_hz, size_t n_channels,
                                       unsigned flags, eve_stream **out, eve_error *error);
EVE_BLOCKING void eve_stream_free(eve_stream *stream);

/* Process n_frames of interleaved audio. Any n_frames is valid, and how the audio is cut into
 * blocks does not change the result. in may equal out. Samples that are not finite become 0, and
 * the output stays within the ceiling or the input's own peak, whichever is higher. */
EVE_REALTIME void eve_stream_process(eve_stream *stream, const float *in, float *out,
                                     size_t n_frames);

/* The same with a buffer for each channel. Any output buffer may be one of the input's. */
EVE_REALTIME void eve_stream_process_planar(eve_stream *stream, const float *const *in,
                                            float *const *out, size_t n_frames);

/* Process a whole recording of interleaved audio from time 0, with the latency taken out, so that
 * out lines up with in. in may equal out. Seek or reset before processing more. */
EVE_REALTIME void eve_stream_render(eve_stream *stream, const float *in, float *out,
                                    size_t n_frames);

/* The frames by which the output trails the input; fixed for the stream's life. To get the end of
 * a recording out, process this many frames of silence. */
EVE_REALTIME size_t eve_stream_latency(const eve_stream *stream);

/* Go back to time 0 with no audio in flight, keeping the settings. The seed decides all that is
 * random: with one build on one kind of processor, the same input, settings and seed give the same
 * output. */
EVE_REALTIME void eve_stream_reset(eve_stream *stream, uint64_t seed);

/* Drop the audio in flight, and go on with the input at this frame of the song, as if after
 * silence, keeping the settings and the seed. What is random follows from the seed and the position
 * alone: a growl that begins a second or more after the seek, or after a second of digital silence,
 * has the same samples as if played from the top. Following with no range adapts to all that was
 * sung since the seek. */
EVE_REALTIME void eve_stream_seek(eve_stream *stream, uint64_t frame);

/* Choose another take without a gap in the audio. It begins where the effect next does. */
EVE_REALTIME void eve_stream_set_seed(eve_stream *stream, uint64_t seed);

/* The peak that the effect may reach where the input stays below it. It starts at 1, full scale;
 * INFINITY turns the limiter off, for audio that stays in floating point. Fails with EVE_ERR_ARG
 * unless it is above 0. */
EVE_REALTIME eve_status eve_stream_set_ceiling(eve_stream *stream, double peak);

/* The degree of the effect, clamped to 0..1. At 0 the output is the delayed input, bit for bit. */
EVE_REALTIME void eve_stream_set_amount(eve_stream *stream, double amount);

/* Multiply the amount by a curve over the input's time; NULL for none. The stream borrows it
 * until it is replaced. Further than a second before any growl of the curve's, it analyses nothing.
 */
EVE_REALTIME void eve_stream_set_amount_curve(eve_stream *stream, const eve_curve *curve);

typedef enum {
    EVE_FOLLOW_NOTHING = 0,
    EVE_FOLLOW_LEVEL = 1, /* from and to are RMS levels in dB of full scale */
    EVE_FOLLOW_PITCH = 2, /* from and to are in Hz */
} eve_follow;

/* Let the voice multiply the amount: by 0 at `from`, rising to 1 at `to`. If the two are equal,
 * the range adapts to what has been sung so far. A change may also reach audio that is in flight.
 * Fails with EVE_ERR_ARG if a bound is not finite, or a range of pitch reaches down to 0. */
EVE_REALTIME eve_status eve_stream_set_follow(eve_stream *stream, eve_follow what, double from,
                                              double to);

/* Give the pitch in place of the tracker's: f0_hz is clamped to EVE_MIN_F0_HZ..EVE_MAX_F0_HZ, 0
 * means unvoiced, and a negative value goes back to tracking. */
EVE_REALTIME void eve_stream_set_f0(eve_stream *stream, double f0_hz);

/* The same from a curve over the input's time, which takes precedence; NULL for none. The stream
 * borrows it until it is replaced. */
EVE_REALTIME void eve_stream_set_f0_curve(eve_stream *stream, const eve_curve *curve);

/* Use this style; NULL for none. Without one, a model that needs one leaves the audio as it is. The
 * stream borrows the style, and goes on reading the previous one while that fades out: free a style
 * only once eve_stream_uses_style is false, or after the stream. */
EVE_REALTIME void eve_stream_set_style(eve_stream *stream, const eve_style *style);
EVE_REALTIME bool eve_stream_uses_style(const eve_stream *stream, const eve_style *style);

/* Hears that a stream has let go of a style that it was given. It is called from within the
 * stream's functions, so on the audio thread: pass the style to another thread to free it. It must
 * not call the stream. A style that is given again before it has been returned is returned once. */
typedef void eve_style_returner(void *context, const eve_style *style);

/* Have each replaced style returned as soon as the stream is done with it, in place of polling
 * eve_stream_uses_style; NULL for none. eve_stream_free returns nothing. */
EVE_REALTIME void eve_stream_set_style_returner(eve_stream *stream, eve_style_returner *returner,
                                                void *context);

typedef struct {
    const char *name;
    const eve_style *style;
} eve_named_style;

/* Let the amount curve's cues choose among these styles, by name and whatever the case of its ASCII
 * letters. An exact match comes first. Where a cue names none of them, the style of
 * eve_stream_set_style plays. The stream borrows the array until it is replaced, and the styles as
 * eve_stream_set_style does. */
EVE_REALTIME void eve_stream_set_cue_styles(eve_stream *stream, const eve_named_style *styles,
                                            size_t n_styles);

/* Set one of the model's parameters, which from then on overrides any style's setting of it. Fails
 * with EVE_ERR_NOT_FOUND or EVE_ERR_ARG. */
EVE_REALTIME eve_status eve_stream_set_param(eve_stream *stream, const char *name, double value,
                                             eve_error *error);

/* The value in force: the caller's, else the style's setting, else the initial one. NaN if the
 * model has no such parameter. */
EVE_REALTIME double eve_stream_param(const eve_stream *stream, const char *name);

/* What the stream is doing to the audio that is coming out, for a display. */
typedef struct {
    double f0_hz;  /* 0 if unvoiced, or if nothing near is growled and so nothing was analysed */
    double amount; /* how much of the effect is heard, from 0 to 1 */
} eve_meter_info;

/* It lasts as long as the stream, and each processing call changes it. */
EVE_REALTIME const eve_meter_info *eve_stream_meter(const eve_stream *stream);

/* How many input frames since the last seek or reset were taken to be voiced, leaving out those
 * where an amount curve is 0. Those in flight may not count yet. */
EVE_REALTIME uint64_t eve_stream_voiced_frames(const eve_stream *stream);

/* How many input frames, counted likewise, held a clear note above EVE_MAX_F0_HZ, which is left as
 * it is. */
EVE_REALTIME uint64_t eve_stream_too_high_frames(const eve_stream *stream);

/* ---- Styles ---------------------------------------------------------------------------------- */

/* Make a style from one or more exemplars, which it copies. eve_db_load_style is the usual way. */
EVE_BLOCKING eve_status eve_style_new(const eve_exemplar *const *exemplars, size_t n_exemplars,
                                      eve_style **out);
EVE_BLOCKING void eve_style_free(eve_style *style);

#define EVE_MAX_SETTINGS 64 /* of one style */
#define EVE_MAX_SUMMARY_BYTES 255

/* The value that a parameter of "morph" takes while a style plays. A stream passes over a name that
 * it does not know, and clamps a value to its range. */
typedef struct {
    const char *name;
    double value;
} eve_setting_info;

typedef struct {
    const char *name;                        /* "" if it has none */
    const char *summary;                     /* what it is for, in one line; "" if it has none */
    const eve_setting_info *const *settings; /* in the order of their names, then NULL */
    bool instrument;                         /* its exemplars are notes of an instrument */
} eve_style_info;

/* It lasts as long as the style. */
EVE_REALTIME const eve_style_info *eve_style_describe(const eve_style *style);

/* The style with all that describes it, as bytes that any system and any later release can read.
 * Gives their count, and writes them only if they fit in capacity; bytes may be NULL if that is 0.
 */
EVE_BLOCKING size_t eve_style_to_bytes(const eve_style *style, void *bytes, size_t capacity);

/* The bytes may come from a stranger, and are not needed afterwards. Fails with EVE_ERR_FORMAT if
 * they are damaged, and with EVE_ERR_UNSUPPORTED if they are from a newer release. */
EVE_BLOCKING eve_status eve_style_from_bytes(const void *bytes, size_t n_bytes, eve_style **out,
                                             eve_error *error);

/* ---- Exemplars ------------------------------------------------------------------------------- */

#define EVE_MAX_EXEMPLAR_S 30
#define EVE_MAX_SPLIT 200     /* exemplars from one recording */
#define EVE_ROUGHNESS_BANDS 4 /* 0-1, 1-2, 2-4 and 4-8 kHz */

/* How a sound is rough. What could not be measured is NaN. */
typedef struct {
    double f0_hz;    /* the glottal pitch; 0 if pitchless */
    int order;       /* glottal cycles per macro period; 0 if there is no steady one */
    double macro_hz; /* macro periods per second */
    /* The share of each band's power that lies between the harmonics; -1 is noise. */
    double roughness_db[EVE_ROUGHNESS_BANDS];
    double jitter;  /* mean change of period from cycle to cycle, as a share of the period */
    double shimmer; /* the same for amplitude */
} eve_character_info;

/* What makes an exemplar a note of an instrument. */
typedef struct {
    double dynamics;  /* 0 is pianissimo, 1 fortissimo */
    double attack;    /* 0 is soft, 1 harsh */
    double sustain_s; /* where the attack is over */
    double release_s; /* where the release begins */
} eve_instrument_info;

typedef struct {
    double rate_hz;
    size_t n_frames;
    double loop_start_s, loop_end_s; /* all times count from the start of its own audio */
    double f0_step_s; /* between the values of the pitch track, the first being at time 0 */
    size_t n_f0;      /* 0 if pitchless */
    int analysis_version;
    const eve_character_info *character;
    const eve_instrument_info *instrument; /* NULL for a voice */
} eve_exemplar_info;

EVE_BLOCKING void eve_exemplar_free(eve_exemplar *exemplar);

/* These last as long as the exemplar. The audio is mono. The pitch track is in Hz, and NULL if
 * the exemplar is pitchless. */
EVE_REALTIME const eve_exemplar_info *eve_exemplar_describe(const eve_exemplar *exemplar);
EVE_REALTIME const float *eve_exemplar_audio(const eve_exemplar *exemplar);
EVE_REALTIME const float *eve_exemplar_f0(const eve_exemplar *exemplar);

/* A builder turns a recording into exemplars. Left as it starts, it finds the pitch, the steadiest
 * rough stretch and the loop by itself. Times count from the start of the recording. A setter that
 * is given a value out of range fails with EVE_ERR_ARG. */
typedef struct eve_builder eve_builder;

EVE_BLOCKING eve_status eve_builder_new(eve_builder **out);
EVE_BLOCKING void eve_builder_free(eve_builder *builder);

/* Look only between these times; end_s may be INFINITY. If it is finite and the pitch has been
 * set, the exemplar is exactly this stretch. */
EVE_BLOCKING eve_status eve_builder_set_range(eve_builder *builder, double start_s, double end_s,
                                              eve_error *error);

/* About where the glottal pitch lies; it is tracked from there. 0 means pitchless, and a negative
 * value goes back to finding out. */
EVE_BLOCKING eve_status eve_builder_set_f0(eve_builder *builder, double f0_hz, eve_error *error);

/* The glottal pitch itself, every step_s from time 0, with 0 where there is none. It is copied.
 * This and eve_builder_set_f0 replace each other. */
EVE_BLOCKING eve_status eve_builder_set_f0_track(eve_builder *builder, const float *f0_hz,
                                                 size_t n_f0, double step_s, eve_error *error);

/* The part to loop, which must lie within the range; both 0 to have it chosen. */
EVE_BLOCKING eve_status eve_builder_set_loop(eve_builder *builder, double start_s, double end_s,
                                             eve_error *error);

/* Make an exemplar of every note, not only of the best. It does not go with a loop. */
EVE_BLOCKING void eve_builder_set_split(eve_builder *builder, bool split);

/* Make a note of an instrument, with its attack and release, from the loudest note in the range.
 * The values are those of eve_instrument_info, or NaN to have them measured. Call this before
 * setting a pitch, which may then be from EVE_MIN_NOTE_HZ to EVE_MAX_NOTE_HZ. It does not go with a
 * split. */
EVE_BLOCKING eve_status eve_builder_set_instrument(eve_builder *builder, double dynamics,
                                                   double attack, double sustain_s,
                                                   double release_s, eve_error *error);

/* Hears what share of a run is done, from 0 to 1, on the thread of that run. Returning false ends
 * the run with EVE_ERR_CANCELLED. */
typedef bool eve_progress_reporter(void *context, double share);

/* NULL for none. */
EVE_BLOCKING void eve_builder_set_progress(eve_builder *builder, eve_progress_reporter *progress,
                                           void *context);

/* Analyse finite mono audio, discarding the results of any earlier run even if it fails. Silence,
 * or too short a sound, fails with EVE_ERR_UNSUITABLE, and one 100 dB above full scale with
 * EVE_ERR_LIMIT. Success gives at least one result. */
EVE_BLOCKING eve_status eve_builder_run(eve_builder *builder, const float *audio, size_t n_frames,
                                        double rate_hz, eve_error *error);

typedef struct {
    const eve_exemplar *exemplar;
    double start_s, end_s; /* where it was cut from */
    /* Another reading of the pitch that fits almost as well: in Hz, 0 for pitchless, or negative
     * if there is none. */
    double other_f0_hz;
    bool hardly_rough;
} eve_built_info;

/* In order of time, counting from 0; NULL past the last. A result and its exemplar last until the
 * builder runs again or is freed. */
EVE_REALTIME const eve_built_info *eve_builder_result_at(const eve_builder *builder, size_t index);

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
EVE_BLOCKING eve_status eve_db_open(const char *path, unsigned flags, eve_db **out,
                                    eve_error *error);
EVE_BLOCKING void eve_db_close(eve_db *db);

/* The file that changes go to, which need not exist; NULL if the user has no home folder. */
EVE_BLOCKING const char *eve_db_path(const eve_db *db);

/* The style outlives the database. The name's case counts, and an unknown name's message lists the
 * known ones. Of a style with more than 64 exemplars or 16 MB of analysis, a well-spread choice is
 * loaded. */
EVE_BLOCKING eve_status eve_db_load_style(eve_db *db, const char *name, eve_style **out,
                                          eve_error *error);

/* One exemplar with its audio and pitch track. It outlives the database. */
EVE_BLOCKING eve_status eve_db_load_exemplar(eve_db *db, const char *name, eve_exemplar **out,
                                             eve_error *error);

typedef struct {
    const char *name;
    const char *style;
    const char *credit; /* "" for none */
    bool installed;     /* comes from the installed database, under the user's */
    const eve_exemplar_info *exemplar;
} eve_entry_info;

/* What the database holds now, without hidden styles. The listing outlives the database. */
EVE_BLOCKING eve_status eve_db_list(eve_db *db, eve_listing **out, eve_error *error);
EVE_BLOCKING void eve_listing_free(eve_listing *listing);

/* Counting from 0; NULL past the last. Styles are in the order of their bytes, and entries by
 * style, then pitch, then name. */
EVE_REALTIME const eve_entry_info *eve_listing_entry_at(const eve_listing *listing, size_t index);
EVE_REALTIME const char *eve_listing_style_at(const eve_listing *listing, size_t index);

/* The style at the same index, described. */
EVE_REALTIME const eve_style_info *eve_listing_style_info_at(const eve_listing *listing,
                                                             size_t index);

/* Changes between these two are stored together or not at all; closing first discards them. After
 * EVE_ERR_IO or EVE_ERR_NOMEM the earlier ones may be lost too, and then the commit fails. */
EVE_BLOCKING eve_status eve_db_begin(eve_db *db, eve_error *error);
EVE_BLOCKING eve_status eve_db_commit(eve_db *db, eve_error *error);

#define EVE_DB_REPLACE 1u /* overwrite an exemplar of the same name */

/* name and style are not empty. credit may be NULL. flags is 0 or EVE_DB_REPLACE. */
EVE_BLOCKING eve_status eve_db_add(eve_db *db, const eve_exemplar *exemplar, const char *name,
                                   const char *style, const char *credit, unsigned flags,
                                   eve_error *error);

/* Also removes an exemplar that is too damaged to load. */
EVE_BLOCKING eve_status eve_db_remove(eve_db *db, const char *name, eve_error *error);

/* Give a style that has exemplars in this file a setting, or take it away with NaN; or give it a
 * summary, "" for none. Both go when the style's last exemplar does. */
EVE_BLOCKING eve_status eve_db_set_setting(eve_db *db, const char *style, const char *name,
                                           double value, eve_error *error);
EVE_BLOCKING eve_status eve_db_set_summary(eve_db *db, const char *style, const char *summary,
                                           eve_error *error);

/* Hears of one exemplar: problem is NULL if it is sound. It must not use the database. */
typedef void eve_db_reporter(void *context, const char *name, const char *problem);

/* Verify the files' structure and read every exemplar whole, or only the named one if name is not
 * NULL. Goes on past damaged exemplars, then fails with EVE_ERR_FORMAT. report may be NULL. */
EVE_BLOCKING eve_status eve_db_check(eve_db *db, const char *name, eve_db_reporter *report,
                                     void *context, eve_error *error);

/* ---- Curves ---------------------------------------------------------------------------------- */

typedef enum {
    EVE_CURVE_AMOUNT = 0, /* 0..1, linear between points */
    EVE_CURVE_F0 = 1,     /* Hz, linear; a step to or from 0 (unvoiced) falls between two points */
} eve_curve_kind;

/* Copy n_points >= 1 points whose times do not fall; two at one time make a step. The first and
 * last values hold beyond the ends. */
EVE_BLOCKING eve_status eve_curve_new(eve_curve_kind kind, const double *times_s,
                                      const double *values, size_t n_points, eve_curve **out,
                                      eve_error *error);
EVE_BLOCKING void eve_curve_free(eve_curve *curve);

EVE_REALTIME double eve_curve_value(const eve_curve *curve, double time_s);

/* How many points the curve has. The two arrays belong to it; either pointer may be NULL. */
EVE_REALTIME size_t eve_curve_points(const eve_curve *curve, const double **times_s,
                                     const double **values);

/* Read a curve from a file or pipe, whose format is told from its content. track picks a song's
 * track by name or by number from 1, or is NULL. offset_s is added to every time. A song that holds
 * no growl fails with EVE_ERR_UNSUITABLE. */
EVE_BLOCKING eve_status eve_curve_read(eve_curve_kind kind, const char *path, const char *track,
                                       double offset_s, eve_curve **out, eve_error *error);

/* The same from the bytes of such a file. */
EVE_BLOCKING eve_status eve_curve_from_bytes(eve_curve_kind kind, const void *bytes, size_t n_bytes,
                                             const char *track, double offset_s, eve_curve **out,
                                             eve_error *error);

/* eve_curve_read takes a MIDI file's amount from the modulation wheel, or else from its notes. This
 * takes it from the given controller, 0 to 119, and refuses any other kind of file. */
EVE_BLOCKING eve_status eve_curve_read_controller(const char *path, const char *track,
                                                  int controller, double offset_s, eve_curve **out,
                                                  eve_error *error);

/* A part of an amount curve, faded in and out within its own bounds. */
typedef struct {
    double start_s, end_s;
    double amount;
    const char *style; /* NULL for the caller's default */
} eve_region;

/* An amount curve that is 0 outside the regions, which may be unsorted. Where they overlap, the one
 * that starts last holds. The styles' names are copied. */
EVE_BLOCKING eve_status eve_curve_from_regions(const eve_region *regions, size_t n_regions,
                                               eve_curve **out, eve_error *error);

/* A change of style that a curve asks for; see eve_stream_set_cue_styles. A
 * cue comes a little before its region, and one at or before time 0 holds from the start. Labels
 * also carry words such as "chorus", so the name need not be that of any style. */
typedef struct {
    double time_s;
    const char *style; /* NULL for the caller's default */
} eve_cue_info;

/* In order of time, counting from 0; NULL past the last. */
EVE_REALTIME const eve_cue_info *eve_curve_cue_at(const eve_curve *curve, size_t index);

/* Read a time as people write it, in any locale: "62.5", "62,5", "1:02.5", "0:01:02", "-250ms".
 * Fails with EVE_ERR_ARG. */
EVE_BLOCKING eve_status eve_time_parse(const char *text, double *time_s, eve_error *error);

/* Read "START:END" or "START-END", then optionally "=" and a style, an amount or both, as in
 * "1:02-1:10=scream 80%". On success out->style is NULL or points into text, which is cut short
 * after the style. Fails with EVE_ERR_ARG. */
EVE_BLOCKING eve_status eve_region_parse(char *text, eve_region *out, eve_error *error);

/* ---- Analysis -------------------------------------------------------------------------------- */

/* The excitation structure of a recording: which periodicities it holds at each instant, by the XSX
 * method. A growl shows its glottal pitch and its macro rate side by side. For the pitch and the
 * character that these add up to, see eve_builder. */
typedef struct eve_excitation eve_excitation;

#define EVE_MIN_PERIODICITY_HZ 28

/* From finite mono audio, of which it keeps what it needs. */
EVE_BLOCKING eve_status eve_excitation_new(const float *audio, size_t n_frames, double rate_hz,
                                           eve_excitation **out, eve_error *error);
EVE_BLOCKING void eve_excitation_free(eve_excitation *excitation);

/* Find the periodicities from EVE_MIN_PERIODICITY_HZ to EVE_MAX_F0_HZ, on average between two
 * times, or at one instant if they are equal. Writes up to `most` of them, the most salient first,
 * and gives their count. A salience is 1 for a pulse train; noise passes 0.8 at about one instant
 * in a hundred. */
EVE_BLOCKING size_t eve_excitation_peaks(eve_excitation *excitation, double start_s, double end_s,
                                         double *hz, double *salience, size_t most);

#define EVE_MAX_RESYNTHESIS_S 600

/* Rebuild finite mono audio from its spectral envelope, its aperiodicity and its cycle-by-cycle
 * excitation, into n_frames of out, which does not overlap it. f0_hz is as for eve_builder_set_f0.
 * roughness is from 1, as recorded, down to 0, a clean voice; below 1, a sound that has no pitch at
 * all fails with EVE_ERR_UNSUITABLE. */
EVE_BLOCKING eve_status eve_resynthesize(const float *audio, size_t n_frames, double rate_hz,
                                         double f0_hz, double roughness, float *out,
                                         eve_error *error);

/* ---- Pitch and notes ------------------------------------------------------------------------- */

/* The pitch that a stream without EVE_STREAM_LIVE would follow in this interleaved audio. More
 * than about three hours fails with EVE_ERR_LIMIT, here and in eve_notes_find. */
EVE_BLOCKING eve_status eve_track_pitch(const float *audio, size_t n_frames, size_t n_channels,
                                        double rate_hz, eve_curve **out, eve_error *error);

/* The pitches that a sampled note of an instrument may have. */
#define EVE_MIN_NOTE_HZ 27.5
#define EVE_MAX_NOTE_HZ 3500

/* The notes of a sung recording, as the model "instrument" hears them. */
typedef struct eve_notes eve_notes;

/* The voice at one instant, or over one note. */
typedef struct {
    float f0_hz;         /* 0 if unvoiced */
    float level_db;      /* RMS, of full scale */
    float dynamics;      /* the level from 0 (pianissimo, -50 dB) to 1 (fortissimo, -10 dB) */
    float brightness_hz; /* the root mean square frequency of the spectrum */
    float formant_hz[2]; /* the first two, which tell the vowel; 0 if unvoiced */
    float roughness;     /* how much the cycles differ, from 0 (clean) to 1 */
    float breathiness;   /* how much noise lies between the harmonics, from 0 (clean) to 1 */
} eve_voice_info;

typedef struct {
    double start_s, end_s;       /* notes do not overlap */
    const eve_voice_info *voice; /* means over the note */
    double velocity;             /* the dynamics of its beginning */
    double attack;               /* how unvoiced that was, from 0 ("ah") to 1 ("tah") */
} eve_note_info;

/* Analyse finite mono audio. A recording with no notes is not a failure. */
EVE_BLOCKING eve_status eve_notes_find(const float *audio, size_t n_frames, double rate_hz,
                                       eve_notes **out, eve_error *error);
EVE_BLOCKING void eve_notes_free(eve_notes *notes);

/* In order of time, counting from 0; NULL past the last. */
EVE_REALTIME const eve_note_info *eve_notes_at(const eve_notes *notes, size_t index);

/* The nearest of the measurements, which are about 3 ms apart; never NULL. */
EVE_REALTIME const eve_voice_info *eve_notes_voice_at(const eve_notes *notes, double time_s);

#ifdef __cplusplus
}
#endif

#endif
