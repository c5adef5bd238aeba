/* The bytes of a Standard MIDI File: its tracks, its tempos, and the events that can mean growl. */
#ifndef EVE_IMPORT_SONG_SMF_H
#define EVE_IMPORT_SONG_SMF_H

#include "import/song/song.h"

enum {
    EVE_MIDI_CHANNELS = 16,
    EVE_MIDI_VALUES = 128, /* of a key, a velocity, a controller's number or its value */
};

typedef struct {
    double tick;    /* at EVE_TICKS_PER_BEAT */
    uint32_t index; /* its place in the file */
    uint16_t track;
    uint8_t channel;
    bool is_control;       /* or else a note, which a value of 0 ends */
    uint8_t number, value; /* a controller and its value, or a key and its velocity */
} eve_midi_event;

typedef struct {
    eve_song song;   /* with the tempos and the named tracks */
    eve_list events; /* of eve_midi_event, in the file's order */
    double end_tick;
} eve_smf;

/* In a file of one track that mixes channels, each channel becomes the track of its number. Clear
 * the result whatever the status. */
eve_status eve_smf_read(eve_span bytes, eve_smf *out, eve_error *error);
void eve_smf_clear(eve_smf *smf);

#endif
