/* ---- Analysis -------------------------------------------------------------------------------- */

/* The excitation structure of a recording: which periodicities it holds at each instant, by the XSX
 * method. A growl shows its glottal pitch and its macro rate side by side. For the pitch and the
 * character that these add up to, see eve_builder. */
typedef struct eve_excitation eve_excitation;

#define EVE_MIN_PERIODICITY_HZ 28

/* From finite mono audio, of which it keeps what it needs. */
EVE_API eve_status eve_excitation_new(const float *audio, size_t n_frames, double rate_hz,
                                      eve_excitation **out, eve_error *error);
EVE_API void eve_excitation_free(eve_excitation *excitation);

/* Find the periodicities from EVE_MIN_PERIODICITY_HZ to EVE_MAX_F0_HZ, on average between two times,
 * or at one instant if they are equal. Writes up to `most` of them, the most salient first, and
 * gives their count. A salience is 1 for a pulse train; noise passes 0.8 at about one instant in a
 * hundred. */
EVE_API size_t eve_excitation_peaks(eve_excitation *excitation, double start_s, double end_s,
                                    double *hz, double *salience, size_t most);
