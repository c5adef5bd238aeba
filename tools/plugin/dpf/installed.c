#include "plugin/dpf/installed.h"

#include <pthread.h>
#include <string.h>

extern const unsigned char PACKED_STYLES[], PACKED_STYLES_END[];

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static size_t n_users;
static eve_style *styles[SOUND_OWN];

static void
shelve(eve_style *style)
{
    for (size_t sound = 0; sound < SOUND_OWN; sound++) {
        if (!styles[sound] && strcmp(eve_style_describe(style)->name, SOUND_NAMES[sound]) == 0) {
            styles[sound] = style;
            return;
        }
    }
    eve_style_free(style);
}

static void
unpack(void)
{
    size_t total = (uintptr_t)PACKED_STYLES_END - (uintptr_t)PACKED_STYLES;
    for (size_t at = 0; at < total;) {
        size_t n = 0;
        for (size_t i = 0; i < 4; i++)
            n |= (size_t)PACKED_STYLES[at++] << 8 * i;
        eve_style *style;
        if (eve_style_from_bytes(PACKED_STYLES + at, n, &style, NULL) == EVE_OK)
            shelve(style);
        at += n;
    }
}

eve_style *const *
installed_acquire(void)
{
    pthread_mutex_lock(&lock);
    if (n_users++ == 0)
        unpack();
    pthread_mutex_unlock(&lock);
    return styles;
}

void
installed_release(void)
{
    pthread_mutex_lock(&lock);
    n_users--;
    for (size_t sound = 0; n_users == 0 && sound < SOUND_OWN; sound++) {
        eve_style_free(styles[sound]);
        styles[sound] = NULL;
    }
    pthread_mutex_unlock(&lock);
}
