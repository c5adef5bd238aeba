/* ---- Pitch and notes ------------------------------------------------------------------------- */

/* The pitch that a stream without EVE_STREAM_LIVE would follow in this interleaved audio. */
EVE_API eve_status eve_track_pitch(const float *audio, size_t n_frames, size_t n_channels,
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
} eve_voice_info;

typedef struct {
    double start_s, end_s;       /* notes do not overlap */
    const eve_voice_info *voice; /* means over the note */
    double velocity;             /* the dynamics of its beginning */
    double attack;               /* how unvoiced that was, from 0 ("ah") to 1 ("tah") */
} eve_note_info;

/* Analyse finite mono audio. A recording with no notes is not a failure. */
EVE_API eve_status eve_notes_find(const float *audio, size_t n_frames, double rate_hz,
                                  eve_notes **out, eve_error *error);
EVE_API void eve_notes_free(eve_notes *notes);

/* In order of time, counting from 0; NULL past the last. */
EVE_API const eve_note_info *eve_notes_at(const eve_notes *notes, size_t index);

/* The nearest of the measurements, which are about 3 ms apart; never NULL. */
EVE_API const eve_voice_info *eve_notes_voice_at(const eve_notes *notes, double time_s);
