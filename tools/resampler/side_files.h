/* The files that a real resampler names after its output, such as OUT.llsm or OUT_wav.frq. */
#ifndef EVE_RESAMPLER_SIDE_FILES_H
#define EVE_RESAMPLER_SIDE_FILES_H

/* Give those that are named after draft_path the names that out_path, in the same folder, would
 * have given them. With NULL, remove them. The draft itself stays. */
void side_files_settle(const char *draft_path, const char *out_path);

#endif
