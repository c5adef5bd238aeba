/* Passing one file through a stream into another, sample for sample. */
#ifndef EVE_TOOLS_AUDIOFILE_RENDER_H
#define EVE_TOOLS_AUDIOFILE_RENDER_H

#include "eve.h"

typedef struct {
    const char *name;
    double value;
} param_setting;

typedef struct {
    double time_s;
    const eve_style *style;
} style_change;

/* How to set a stream up. Rendering only reads it, so threads may share one. */
typedef struct {
    const char *model;
    unsigned flags;
    uint64_t seed;
    double amount;
    const eve_curve *amount_curve, *f0_curve;
    eve_follow follow;
    double follow_from, follow_to;
    const param_setting *params;
    size_t n_params;
    const eve_style *style;
    const style_change *changes; /* in order of time */
    size_t n_changes;
} effect;

typedef struct {
    const char *in_path, *out_path; /* "-" for standard input and output */
    int format;                     /* libsndfile's; 0 to go by out_path and the input */
    /* NULL, or called after each block. share is negative if the length is unknown. */
    void (*progress)(void *context, double done_s, double share);
    void *context;
} render_job;

/* What a user may want to be warned of. */
typedef struct {
    double length_s;
    bool voiced, changed;
    bool truncated;
    bool had_non_finite;
    bool clipped;
    bool lost_chunks;
    int narrowed_to_bits; /* 0 unless the output is coarser than the input */
} render_report;

bool render_file(const effect *how, const render_job *job, render_report *report, eve_error *error);

#endif
