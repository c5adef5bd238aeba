/* Turns the user's settings and what the tracker hears into one eve_control per hop.
 *
 * Control j describes input frame j * hop. The settings are written into it when the input gets
 * there, and the pitch once the tracker has caught up, so both stay in step with the audio. */
#ifndef EVE_ENGINE_CONDUCTOR_H
#define EVE_ENGINE_CONDUCTOR_H

#include "engine/intake.h"
#include "engine/settings.h"

/* What is known of a hop besides its control. */
typedef struct {
    float given_hz; /* negative to track it */
    float power;    /* of the hop that begins here */
    float degree;   /* from the follower */
    float weights[EVE_MAX_CHANNELS];
    bool dark; /* as eve_heard's */
    bool voiced;
    bool counted; /* among the voiced hops or those too high, if it is one */
} eve_hop_facts;

typedef struct {
    const eve_model *model;
    eve_input *input;
    int64_t tracker_hops; /* by which the pitch trails the input */
    int64_t edge_hops;    /* how far ahead the end of a voiced stretch is seen */
    eve_hop_facts *facts; /* a ring, as long as the controls' */
    int64_t written_hop;  /* the newest that has its settings */
    bool prompt;          /* the caller's amount is left to the mix */
    eve_follower follower;
    double amount;                /* gliding to the setting */
    float styled[EVE_MAX_PARAMS]; /* the parameters as the newest control's style has them */
    int64_t n_unvoiced_hops;      /* in a row, up to a long pause */
    int64_t n_untracked_hops;     /* in a row, with those in which a note lingers */
    uint64_t n_voiced_hops, n_too_high_hops;
} eve_conductor;

/* The hops by which finished controls trail the input. */
size_t eve_conductor_delay_hops(size_t tracker_hops, bool live);

/* A hop's step of a change of amount. */
double eve_glide_amount(double amount, double wanted);

/* False when out of memory. */
bool eve_conductor_init(eve_conductor *conductor, const eve_model *model, eve_input *input,
                        size_t tracker_hops, bool prompt);
void eve_conductor_release(eve_conductor *conductor);

/* Begin at this input hop, as if after silence under the same settings. */
void eve_conductor_restart(eve_conductor *conductor, int64_t hop, const eve_settings *settings);

/* Call when the first frame of an input hop arrives. */
void eve_conductor_begin_hop(eve_conductor *conductor, int64_t hop, const eve_settings *settings);

/* Call when its last frame has arrived. */
void eve_conductor_end_hop(eve_conductor *conductor, int64_t hop, const eve_settings *settings,
                           eve_heard heard);

/* The share of the model's output in the mix at the start of a hop that has begun or is next. */
float eve_conductor_share(const eve_conductor *conductor, int64_t hop);

/* Give the input the channels' weights for a hop that is to be rendered. Unless the model is
 * starting, they stay as they are while no voice is in sight. */
void eve_conductor_place_voice(eve_conductor *conductor, int64_t hop, bool starting);

/* The pitch at a finished hop; 0 if unvoiced. */
float eve_conductor_f0_hz(const eve_conductor *conductor, int64_t hop);

/* Whether the voice has been gone at `hop` for longer than its pitch is held, and is next heard at
 * end_hop, which is finished. */
bool eve_conductor_is_pause(const eve_conductor *conductor, int64_t hop, int64_t end_hop);

/* Whether a control from first_hop to last_hop names the style. */
bool eve_conductor_names_style(const eve_conductor *conductor, int64_t first_hop, int64_t last_hop,
                               const eve_style *style);

#endif
