/* A recording and what eve-analyze finds in it. */
#ifndef EVE_ANALYZE_SUBJECT_H
#define EVE_ANALYZE_SUBJECT_H

#include "audiofile/audio.h"

enum {
    MOST_SUBJECTS = 2,
    MOST_PERIODICITIES = 3
};

typedef struct {
    double start_s, end_s; /* end_s may be INFINITY */
    double f0_hz;          /* as for eve_builder_set_f0 */
} subject_options;

typedef struct {
    const char *path;
    subject_options options;
    recording mono;
    double start_s, end_s; /* the part asked for, within the recording */
    eve_notes *notes;      /* set by subject_find_notes */
    eve_curve *sung_f0;    /* set by subject_track; the rest is set by subject_analyse */
    eve_builder *builder;
    const eve_built_info *stretch; /* NULL if nothing is held long enough to measure ... */
    eve_error why_not;             /* ... and then this says so */
    eve_excitation *excitation;
    size_t n_periodicities; /* of the stretch */
    double periodicity_hz[MOST_PERIODICITIES], salience[MOST_PERIODICITIES];
} subject;

/* Read a file. Close the subject whether or not this succeeds. */
bool subject_open(subject *s, const char *path, const subject_options *options, eve_error *error);
void subject_close(subject *s);

/* Find the pitch that eve-morph would follow. */
bool subject_track(subject *s, eve_error *error);

bool subject_find_notes(subject *s, eve_error *error);

/* Find and measure the stretch that eve-db-add would take. */
bool subject_analyse(subject *s, eve_error *error);

static inline double
subject_length_s(const subject *s)
{
    return (double)s->mono.n_frames / s->mono.rate_hz;
}

#endif
