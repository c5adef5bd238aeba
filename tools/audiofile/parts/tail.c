#include "config.h"

#include "audiofile/parts/tail.h"

#include "audiofile/preface.h"

#include <string.h>

#define MAX_ITEMS 4096 /* of one tail */
#define SIGN_BYTES 12  /* enough to know any tag or header by */

/* Fewer bytes than this after a file's end are taken for litter, whatever they are. A recorder
 * writes more at a time. */
#define LITTER_BYTES 256
#define MAX_PADDING_BYTES 65536

enum {
    ID3V1_EXTRA_BYTES = 227,
    APE_HEAD_BYTES = 32,
    APE_SIZE = 12,
    APE_ROLE = 23,
    APE_IS_HEADER = 0x20,
    APE_HAS_HEADER = 0x80,
    LYRICS_MAX_BYTES = 65536,
};

/* Of WAV and Wave64, AIFF, and CAF. Four bytes of audio hardly ever spell one of these. */
static const char known_chunks[] =
    "LISTlistid3 ID3 bextiXMLaxmlchnacartcue plstsmplinstacid_PMXDISPJUNKjunkPAD FLLRPEAKlevlfact"
    "minfelm1regnumidDGDAovwfResULGWVAFAnMD5 CSETSMEDstrctlst"
    "NAMEAUTH(c) ANNOCOMTMARKINSTAESDAPPLbascCOMMCHAN"
    "infofreemarkstrgpeakovvwuuidchanpakt";

/* '?' stands for any byte. */
typedef struct {
    char bytes[SIGN_BYTES + 1];
    size_t n_bytes;
} sign;

static const sign file_signs[] = {
    {"RIFF????WAVE", 12}, {"RIFX????WAVE", 12},        {"RF64????WAVE", 12},
    {"FORM????AIF", 11},  {"riff\x2E\x91\xCF\x11", 8}, {"caff\0\1\0\0desc", 12},
    {".snd\0\0??", 8},    {"fLaC?\0\0\x22", 8},        {"OggS\0\2\0\0\0\0", 10},
};
static const sign tag_signs[] = {{"ID3", 3}, {"TAG", 3}, {"APETAGEX", 8}, {"LYRICSBEGIN", 11}};
static const sign list_signs[] = {{"LIST????INFO", 12}, {"LIST????adtl", 12}};

static bool
shows_any(const unsigned char *bytes, const sign *signs, size_t n_signs)
{
    for (const sign *s = signs; s < signs + n_signs; s++) {
        size_t i = 0;
        while (i < s->n_bytes && (s->bytes[i] == '?' || (unsigned char)s->bytes[i] == bytes[i]))
            i++;
        if (i == s->n_bytes)
            return true;
    }
    return false;
}

#define SHOWS(bytes, signs) shows_any(bytes, signs, sizeof(signs) / sizeof *(signs))

static bool
is_text(unsigned char c)
{
    return c >= ' ' && c <= '~';
}

static int64_t
measure_lyrics(port *file, int64_t at)
{
    for (int64_t n_bytes = SIGN_BYTES; n_bytes < LYRICS_MAX_BYTES;) {
        unsigned char word[9], block[512];
        size_t n = port_read_at(file, at + n_bytes, block, sizeof block);
        const unsigned char *letter = memchr(block, 'L', n);
        n_bytes += letter ? letter - block : (int64_t)n;
        if (port_read_at(file, at + n_bytes, word, sizeof word) < sizeof word)
            break;
        if (memcmp(word, "LYRICS200", sizeof word) == 0 ||
            memcmp(word, "LYRICSEND", sizeof word) == 0)
            return n_bytes + (int64_t)sizeof word;
        n_bytes += letter != NULL;
    }
    return 0;
}

/* An APE tag may have a footer alone, and then is found from the end of a file, before any ID3v1
 * tag. Gives where it starts, or -1. */
static int64_t
find_headless_ape(port *file, int64_t *n_bytes)
{
    for (int64_t end = file->length; end >= file->length - ID3V1_BYTES; end -= ID3V1_BYTES) {
        unsigned char foot[APE_HEAD_BYTES];
        if (end < APE_HEAD_BYTES ||
            port_read_at(file, end - APE_HEAD_BYTES, foot, sizeof foot) < sizeof foot ||
            memcmp(foot, "APETAGEX", 8) != 0 || foot[APE_ROLE] & APE_HAS_HEADER)
            continue;
        *n_bytes = (int64_t)eve_bytes_get(foot + APE_SIZE, 4, EVE_LITTLE_ENDIAN);
        return *n_bytes >= APE_HEAD_BYTES && *n_bytes <= end ? end - *n_bytes : -1;
    }
    return -1;
}

/* 0 if no tag starts here. */
static int64_t
measure_tag(port *file, int64_t at)
{
    int64_t n_bytes = 0;
    if (find_headless_ape(file, &n_bytes) == at)
        return n_bytes;
    unsigned char head[APE_HEAD_BYTES] = {0};
    port_read_at(file, at, head, sizeof head);
    if (memcmp(head, "TAG", 3) == 0) {
        bool is_extra = head[3] == '+' && port_holds(file, at + ID3V1_EXTRA_BYTES, "TAG", 3);
        return is_extra ? ID3V1_EXTRA_BYTES : ID3V1_BYTES;
    }
    if (memcmp(head, "APETAGEX", 8) == 0) {
        uint64_t rest = eve_bytes_get(head + APE_SIZE, 4, EVE_LITTLE_ENDIAN);
        return APE_HEAD_BYTES + (head[APE_ROLE] & APE_IS_HEADER ? (int64_t)rest : 0);
    }
    if (memcmp(head, "LYRICSBEGIN", 11) == 0)
        return measure_lyrics(file, at);
    return (int64_t)preface_measure_id3(head);
}

int64_t
tail_skip_tags(port *file, int64_t at)
{
    int64_t n_bytes;
    for (int i = 0; i < MAX_ITEMS && (n_bytes = measure_tag(file, at)) > 0; i++)
        at += n_bytes;
    return at;
}

static bool
reaches(port *file, int64_t end)
{
    return port_read_at(file, end - 1, &(char){0}, 1) == 1;
}

/* Where the chunk here ends; 0 if there is none. A strange name must come with a size that fits. */
static int64_t
skip_chunk(port *file, int64_t at, const chunk_syntax *syntax, int64_t declared_end, tail *t)
{
    chunk_head head;
    if (!chunk_head_at(file, at, syntax, &head) || chunk_name_among(head.name, "dataSSND"))
        return 0;
    for (size_t i = 0; i < sizeof head.name; i++)
        if (!is_text((unsigned char)head.name[i]))
            return 0;
    int64_t end = head.body + head.n_bytes;
    bool is_known = chunk_name_among(head.name, known_chunks);
    bool is_modest = head.n_bytes <= (int64_t)CHUNKS_MAX_BYTES;
    if (end > declared_end && !(is_modest && (is_known || reaches(file, end))))
        return 0;
    t->has_known |= is_known;
    return chunk_skip_padding(file, end, head.n_bytes, syntax);
}

/* Whether all that is left is a few bytes, or a little blank space or text. */
static bool
is_padding(port *file, int64_t at)
{
    unsigned char block[LITTER_BYTES];
    for (int64_t done = 0; done < MAX_PADDING_BYTES; done += LITTER_BYTES) {
        size_t n = port_read_at(file, at + done, block, sizeof block);
        if (n < sizeof block && done == 0)
            return true;
        for (size_t i = 0; i < n; i++)
            if (!is_text(block[i]) && block[i] != 0xFF && block[i] != 0 &&
                !strchr("\t\r\n", block[i]))
                return false;
        if (n < sizeof block)
            return true;
    }
    return false;
}

static bool
starts_file(port *file, int64_t at)
{
    unsigned char bytes[SIGN_BYTES] = {0};
    port_read_at(file, at, bytes, sizeof bytes);
    return SHOWS(bytes, file_signs);
}

/* A header with nothing after it counts as padding. Festival writes one at the end of a pipe, where
 * it cannot go back to mend the first. */
tail
tail_walk(port *file, int64_t at, const chunk_syntax *syntax, int64_t declared_end)
{
    tail t = {.end = at};
    for (int i = 0; i < MAX_ITEMS && !starts_file(file, t.end); i++) {
        int64_t tag_bytes = measure_tag(file, t.end);
        int64_t end = syntax ? skip_chunk(file, t.end, syntax, declared_end, &t) : 0;
        if (!end && !tag_bytes)
            break;
        t.has_known |= !end;
        t.end = end ? end : t.end + tag_bytes;
    }
    t.is_clean = is_padding(file, t.end);
    if (!t.is_clean && starts_file(file, t.end)) {
        t.is_clean = true;
        t.next = t.end;
    }
    return t;
}

/* A short name may be chance, so its tail must end just where the file or its padding does. */
static bool
starts_tail(port *file, int64_t at, const unsigned char *bytes, const chunk_syntax *syntax)
{
    if (SHOWS(bytes, file_signs) || (syntax && SHOWS(bytes, list_signs)))
        return true;
    if (!SHOWS(bytes, tag_signs) && !(syntax && chunk_name_among(bytes, known_chunks)))
        return false;
    tail t = tail_walk(file, at, syntax, 0);
    return t.end > at && t.is_clean && reaches(file, t.end);
}

/* Every sign starts with three characters of text, and few bytes of audio pass this test. */
static size_t
skip_to_text(const unsigned char *bytes, size_t i, size_t n_bytes)
{
    for (; i < n_bytes; i++) {
        if (!is_text(bytes[i + 2]))
            i += 2;
        else if (is_text(bytes[i]) && is_text(bytes[i + 1]))
            return i;
    }
    return n_bytes;
}

int64_t
tail_search(port *file, int64_t from, int64_t to, const chunk_syntax *syntax)
{
    enum {
        BLOCK_BYTES = 32768
    };
    unsigned char block[BLOCK_BYTES + SIGN_BYTES];
    int64_t ape = find_headless_ape(file, &(int64_t){0});
    bool meets_ape = ape >= from && ape < to;
    for (to = meets_ape ? ape : to; from < to;) {
        size_t wanted = to - from < BLOCK_BYTES ? (size_t)(to - from) : BLOCK_BYTES;
        size_t n_read = port_read_at(file, from, block, wanted + SIGN_BYTES);
        memset(block + n_read, 0, wanted + SIGN_BYTES - n_read);
        size_t n = n_read < wanted ? n_read : wanted;
        for (size_t i = 0; (i = skip_to_text(block, i, n)) < n; i++)
            if (starts_tail(file, from + (int64_t)i, block + i, syntax))
                return from + (int64_t)i;
        from += (int64_t)n;
        if (n < wanted)
            return from;
    }
    return meets_ape ? ape : -1;
}
