/* A VST3 or CLAP plug-in as the test host sees it. The host knows it only by its file, and ends
 * with a message if it breaks its format's rules. */
#ifndef EVE_TESTS_TOOLS_PLUGIN_DPF_GUEST_H
#define EVE_TESTS_TOOLS_PLUGIN_DPF_GUEST_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    GUEST_MOST_FRAMES = 8192,
    GUEST_MOST_CHANGES = 64,
    GUEST_PIECE_BYTES = 1000 /* the most of a state that is passed at once */
};

typedef struct {
    uint32_t frame, id;
    double value; /* on the format's own scale */
} guest_change;

typedef struct {
    float *audio[2]; /* in and out */
    uint32_t n_frames;
    bool playing;
    int64_t position;
    guest_change changes[GUEST_MOST_CHANGES]; /* in order of time */
    size_t n_changes;
} guest_block;

/* There is one instance of each format at a time. */
typedef struct {
    void (*open)(const char *path, double rate_hz);
    void (*close)(void);
    uint32_t (*latency)(void);
    /* From a control's name and a value as a user would type it. */
    guest_change (*parse)(const char *name, const char *text);
    void (*process)(guest_block *block);
    void (*save)(FILE *file);
    void (*load)(FILE *file);
    /* While the window is shown, what it does to the controls is printed. */
    void (*show)(double scale);
    void (*idle)(void);
    void (*hide)(void);
} guest;

extern const guest CLAP_GUEST, VST3_GUEST;

#define guest_require(condition)                                                                   \
    ((condition) ? (void)0 : (fprintf(stderr, "the host needs: %s\n", #condition), _Exit(1)))

#endif
