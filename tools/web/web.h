/* What the web page calls. choices.c keeps the styles and the user's choices, vocal.c plays and
 * saves a recording with them, live.c passes the microphone through them, and reports.c learns a
 * growl and describes the library and curve files. live.c runs on the browser's audio thread, in an
 * instance of its own; the rest runs in a worker. Paths lead into the instance's files in memory.
 *
 * A call that gives false has put the cause in web_error. One that reports writes JSON to
 * WEB_REPORT. Text and bytes are not kept, unless the call says so. */
#ifndef EVE_TOOLS_WEB_WEB_H
#define EVE_TOOLS_WEB_WEB_H

#include "audiofile/render.h"
#include "cli/json.h"

#define WEB_REPORT "report.json"
#define WEB_STYLE "learnt.evestyle"

const char *web_error(void);

bool web_add_style(const char *name, const void *bytes, size_t n_bytes);

/* Replace all the choices. style may be "", and so may edit, the text of a curve file. */
bool web_choose(const char *model, const char *style, double amount, double seed, const char *edit);
bool web_set_param(const char *name, double value);

/* Reports the vocal's size and its peaks. On failure the last one stays. */
bool web_open_vocal(const char *path, size_t n_peaks);

/* n_frames of each channel growled, then of each one clean; NULL on failure. Valid until the next
 * call. A jump or a new choice is cross-faded. */
const float *web_play(size_t frame, size_t n_frames);

/* As eve-morph would. Reports what the user may want to be warned of. */
bool web_save(const char *in_path, const char *out_path);

/* Bring the choices to the live stream; `afresh` if the model changed or a parameter was unset. */
bool web_live_apply(double rate_hz, bool afresh);

/* The buffer that web_live_process growls in place, of WEB_LIVE_FRAMES mono frames. */
float *web_live_buffer(void);
void web_live_process(size_t n_frames);

bool web_report_models(void);
bool web_report_curve(const char *path, const char *track);

/* Analyse a growl as eve-db-add would, into WEB_STYLE, and report what was found. */
bool web_learn(const char *path);

/* For the files of this folder. */

enum {
    WEB_LIVE_FRAMES = 1024
};

typedef struct {
    effect how;
    unsigned long edition; /* rises with each change */
    eve_error error;
} web_state;

extern web_state web;

/* The page's own: hears what share of a long job is done. */
void web_progress(double share);

/* Open a report as one object, and close it. */
bool web_report_begin(json_writer *json);
bool web_report_end(json_writer *json);

#endif
