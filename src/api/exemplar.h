/* ---- Exemplars ------------------------------------------------------------------------------- */

#define EVE_MAX_EXEMPLAR_S 30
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
    double loop_start_s, loop_end_s;
    double f0_step_s; /* between the values of the pitch track, the first being at time 0 */
    size_t n_f0;      /* 0 if pitchless */
    int analysis_version;
    const eve_character_info *character;
    const eve_instrument_info *instrument; /* NULL for a voice */
} eve_exemplar_info;

EVE_API void eve_exemplar_free(eve_exemplar *exemplar);

/* These last as long as the exemplar. The audio is mono and the pitch track is in Hz. */
EVE_API const eve_exemplar_info *eve_exemplar_describe(const eve_exemplar *exemplar);
EVE_API const float *eve_exemplar_audio(const eve_exemplar *exemplar);
EVE_API const float *eve_exemplar_f0(const eve_exemplar *exemplar);
