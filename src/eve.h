/* libeve: makes a clean voice growl.
 *
 * A stream (eve_stream) takes audio in blocks of any size and gives it back, rough and delayed by
 * a known latency. A model decides how; the default, "morph", takes the roughness from a style
 * (eve_style), which is a set of analysed growl samples (eve_exemplar) kept in a database (eve_db).
 *
 * Throughout:
 * - A function that can fail returns eve_status. If it takes an eve_error, which may be NULL, it
 *   puts the cause there. On failure, out-pointers are NULL and nothing else has changed.
 * - Every _free and _close accepts NULL. The library never prints or exits.
 * - A handle is for one thread at a time. Styles, curves and exemplars do not change once made,
 *   so any number of threads may share them.
 * - Structures named _info belong to the library and may gain fields at their end: read them
 *   through the pointer given, and never copy or allocate them.
 * - Text is UTF-8. Times are in seconds, and samples have full scale at 1. */
#ifndef EVE_H
#define EVE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define EVE_API __attribute__((visibility("default")))
#else
#define EVE_API
#endif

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
} eve_status;

/* The cause of a failure and the way out, in words for the user. */
typedef struct {
    char message[1024];
} eve_error;

EVE_API const char *eve_status_text(eve_status status);

/* The release of the library in use, such as "1.0.0". */
EVE_API const char *eve_version(void);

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
    const char
        *default_style; /* the style it needs if the user names none; NULL if it needs none */
    bool runs_live;     /* accepts EVE_STREAM_LIVE */
} eve_model_info;

/* Counting from 0; NULL past the last. The first model is the default. */
EVE_API const eve_model_info *eve_model_at(size_t index);
EVE_API const eve_param_info *eve_model_param_at(const eve_model_info *model, size_t index);

/* NULL if there is no such model. */
EVE_API const eve_model_info *eve_model_find(const char *name);

/* ---- Streams --------------------------------------------------------------------------------- */

/* Trade look-ahead for a latency of at most 10 ms. */
#define EVE_STREAM_LIVE 1u

/* model is a name, or NULL for the default. flags is 0 or EVE_STREAM_LIVE. The stream starts at
 * amount 1 with EVE_DEFAULT_SEED. Every other eve_stream function but _free is real-time safe: it
 * does not allocate, lock or do I/O. Settings made before the first frame hold from the start;
 * later ones glide in. */
EVE_API eve_status eve_stream_new(const char *model, double rate_hz, size_t n_channels,
                                  unsigned flags, eve_stream **out, eve_error *error);
EVE_API void eve_stream_free(eve_stream *stream);

/* Process n_frames of interleaved audio. Any n_frames is valid, and how the audio is cut into
 * blocks does not change the result. in may equal out. Samples that are not finite become 0. */
EVE_API void eve_stream_process(eve_stream *stream, const float *in, float *out, size_t n_frames);

/* The frames by which the output trails the input; fixed for the stream's life. To get the end of
 * a recording out, process this many frames of silence. */
EVE_API size_t eve_stream_latency(const eve_stream *stream);

/* Go back to time 0 with no audio in flight, keeping the settings. The seed decides all that is
 * random: the same input, settings and seed give the same output. */
EVE_API void eve_stream_reset(eve_stream *stream, uint64_t seed);

/* The degree of the effect from the next input frame on, clamped to 0..1. At 0 the output is the
 * delayed input, bit for bit. */
EVE_API void eve_stream_set_amount(eve_stream *stream, double amount);

/* Multiply the amount by a curve over the input's time; NULL for none. The stream borrows it. */
EVE_API void eve_stream_set_amount_curve(eve_stream *stream, const eve_curve *curve);

typedef enum {
    EVE_FOLLOW_NOTHING = 0,
    EVE_FOLLOW_LEVEL = 1, /* from and to are RMS levels in dB of full scale */
    EVE_FOLLOW_PITCH = 2, /* from and to are in Hz */
} eve_follow;

/* Let the voice multiply the amount: by 0 at `from`, rising to 1 at `to`. If the two are equal,
 * the range adapts to what has been sung so far. */
EVE_API eve_status eve_stream_set_follow(eve_stream *stream, eve_follow what, double from,
                                         double to);

/* Give the pitch from the next input frame on, in place of the tracker's: f0_hz is clamped to
 * EVE_MIN_F0_HZ..EVE_MAX_F0_HZ, 0 means unvoiced, and a negative value goes back to tracking. */
EVE_API void eve_stream_set_f0(eve_stream *stream, double f0_hz);

/* The same from a curve over the input's time, which takes precedence; NULL for none. The stream
 * borrows it. */
EVE_API void eve_stream_set_f0_curve(eve_stream *stream, const eve_curve *curve);

/* Use this style from the next input frame on. Without one, a model that needs one leaves the
 * audio as it is. The stream borrows the style, and goes on reading the previous one while that
 * fades out: free a style only once eve_stream_uses_style is false, or after the stream. */
EVE_API void eve_stream_set_style(eve_stream *stream, const eve_style *style);
EVE_API bool eve_stream_uses_style(const eve_stream *stream, const eve_style *style);

/* Set one of the model's parameters. Fails with EVE_ERR_NOT_FOUND or EVE_ERR_ARG. */
EVE_API eve_status eve_stream_set_param(eve_stream *stream, const char *name, double value,
                                        eve_error *error);

/* How many input frames since time 0 were taken to be voiced. */
EVE_API uint64_t eve_stream_voiced_frames(const eve_stream *stream);

/* ---- Styles ---------------------------------------------------------------------------------- */

/* Make a style from one or more exemplars, which it copies. eve_db_load_style is the usual way. */
EVE_API eve_status eve_style_new(const eve_exemplar *const *exemplars, size_t n_exemplars,
                                 eve_style **out);
EVE_API void eve_style_free(eve_style *style);

#include "api/curve.h"
#include "api/exemplar.h"

#include "api/analysis.h"
#include "api/db.h"
#include "api/notes.h"

#ifdef __cplusplus
}
#endif

#endif
