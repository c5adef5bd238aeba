/* Carrying tags, time stamps, channel layouts, loops and cues from one file to another. */
#ifndef EVE_TOOLS_AUDIOFILE_METADATA_H
#define EVE_TOOLS_AUDIOFILE_METADATA_H

#include "audiofile/properties.h"

/* Give libsndfile what it can write of the source, before the first sample. What chunks will carry
 * better is left out. */
void metadata_give(SNDFILE *to, int format, const sound_info *source);

/* Fill an empty list with all that comes before the samples in a WAV file of this format. */
bool metadata_wav_chunks(int format, const sound_info *source, chunk_list *list);

/* Fill an empty list with what to add to any other file that libsndfile writes: chunks to follow
 * an AIFF's, or the one preface of an MP3, FLAC or Ogg file. */
bool metadata_extra_chunks(int format, const sound_info *source, chunk_list *list);

#endif
