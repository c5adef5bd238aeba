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

/* A builder turns a recording into exemplars. Left as it starts, it finds the pitch, the steadiest
 * rough stretch and the loop by itself. Times count from the start of the recording. A setter that
 * is given a value out of range fails with EVE_ERR_ARG. */
typedef struct eve_builder eve_builder;

EVE_API eve_status eve_builder_new(eve_builder **out);
EVE_API void eve_builder_free(eve_builder *builder);

/* Look only between these times; end_s may be INFINITY. If it is finite and the pitch has been
 * set, the exemplar is exactly this stretch. */
EVE_API eve_status eve_builder_set_range(eve_builder *builder, double start_s, double end_s,
                                         eve_error *error);

/* About where the glottal pitch lies; it is tracked from there. 0 means pitchless, and a negative
 * value goes back to finding out. */
EVE_API eve_status eve_builder_set_f0(eve_builder *builder, double f0_hz, eve_error *error);

/* The glottal pitch itself, every step_s from time 0, with 0 where there is none. It is copied.
 * This and eve_builder_set_f0 replace each other. */
EVE_API eve_status eve_builder_set_f0_track(eve_builder *builder, const float *f0_hz, size_t n_f0,
                                            double step_s, eve_error *error);

/* The part to loop, which must lie within the range; both 0 to have it chosen. */
EVE_API eve_status eve_builder_set_loop(eve_builder *builder, double start_s, double end_s,
                                        eve_error *error);

/* Make an exemplar of every note, not only of the best. It does not go with a loop. */
EVE_API void eve_builder_set_split(eve_builder *builder, bool split);

/* Make a note of an instrument, with its attack and release, from the loudest note in the range.
 * The values are those of eve_instrument_info, or NaN to have them measured. Call this before
 * setting a pitch, which may then be from EVE_MIN_NOTE_HZ to EVE_MAX_NOTE_HZ. It does not go with a
 * split. */
EVE_API eve_status eve_builder_set_instrument(eve_builder *builder, double dynamics, double attack,
                                              double sustain_s, double release_s, eve_error *error);

/* Analyse finite mono audio, replacing the results of any earlier run. Silence, or too short a
 * sound, fails with EVE_ERR_UNSUITABLE; success gives at least one result. */
EVE_API eve_status eve_builder_run(eve_builder *builder, const float *audio, size_t n_frames,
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
EVE_API const eve_built_info *eve_builder_result_at(const eve_builder *builder, size_t index);
