/* ---- Pitch and notes ------------------------------------------------------------------------- */

/* The pitch that a stream without EVE_STREAM_LIVE would follow in this interleaved audio. */
EVE_API eve_status eve_track_pitch(const float *audio, size_t n_frames, size_t n_channels,
                                   double rate_hz, eve_curve **out, eve_error *error);
