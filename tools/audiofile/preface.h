/* The tags that stand before the audio in MP3, FLAC and Ogg files. libsndfile passes on ten fields
 * and no pictures, and writes those of an MP3 as if they were Latin-1. */
#ifndef EVE_TOOLS_AUDIOFILE_PREFACE_H
#define EVE_TOOLS_AUDIOFILE_PREFACE_H

#include "audiofile/properties.h"

/* The size of the ID3v2 tag that starts with these ten bytes; 0 if none does. */
size_t preface_measure_id3(const unsigned char *head);

/* Add the file's ID3 tag to the list as "ID3 ", or its FLAC or Ogg comments and pictures as "fLaC".
 * False only when out of memory. */
bool preface_scan(port *file, chunk_list *list);

/* Add the source's ID3 tag as "ID3 ", or else one made from its tags if it has any. */
bool preface_add_id3(const sound_info *source, chunk_list *list);

/* Add the source's FLAC or Ogg comments, if it has any, as "OggS". */
bool preface_add_comments(const sound_info *source, chunk_list *list);

/* Put the "fLaC" chunk into a FLAC file that was written with room for it in front. */
bool preface_insert_flac(const chunk *blocks, port *file);

#endif
