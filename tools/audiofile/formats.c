#include "config.h"

#include "audiofile/formats.h"

#include "cli/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

typedef struct {
    int encoding;
    int bits, sample_bytes;
    int precision; /* bits that survive; 0 if lossy */
    bool kept;     /* written again: block codecs would pad the length and lose more */
} encoding_facts;

static const encoding_facts encodings[] = {
    {SF_FORMAT_PCM_S8, 8, 1, 8, true},
    {SF_FORMAT_PCM_U8, 8, 1, 8, true},
    {SF_FORMAT_PCM_16, 16, 2, 16, true},
    {SF_FORMAT_PCM_24, 24, 3, 24, true},
    {SF_FORMAT_PCM_32, 32, 4, 32, true},
    {SF_FORMAT_FLOAT, 0, 4, 25, true},
    {SF_FORMAT_DOUBLE, 0, 8, 54, true},
    {SF_FORMAT_ULAW, 16, 1, 16, true},
    {SF_FORMAT_ALAW, 16, 1, 16, true},
    {SF_FORMAT_ALAC_16, 16, 0, 16, true},
    {SF_FORMAT_ALAC_20, 20, 0, 20, true},
    {SF_FORMAT_ALAC_24, 24, 0, 24, true},
    {SF_FORMAT_ALAC_32, 32, 0, 32, true},
    {SF_FORMAT_DWVW_24, 24, 0, 24, false},
    {SF_FORMAT_DPCM_8, 8, 0, 8, true},
    {SF_FORMAT_DPCM_16, 16, 0, 16, true},
    {SF_FORMAT_VORBIS, 0, 0, 0, true},
    {FORMAT_OPUS, 0, 0, 0, true},
    {FORMAT_MP3, 0, 0, 0, true},
    {FORMAT_MP3 - 1, 0, 0, 0, false}, /* layer II */
    {FORMAT_MP3 - 2, 0, 0, 0, false}, /* layer I */
    {FORMAT_FOREIGN & SF_FORMAT_SUBMASK, 0, 0, 0, false},
};

/* ADPCM, GSM and their kin all decode to 16 bits. */
static const encoding_facts other_encoding = {0, 16, 0, 0, false};

static const struct {
    const char *extension;
    int format; /* with an encoding if the extension implies one */
} containers[] = {
    {"", SF_FORMAT_WAV},
    {".wav", SF_FORMAT_WAV},
    {".wave", SF_FORMAT_WAV},
    {".bwf", SF_FORMAT_WAV},
    {".rf64", SF_FORMAT_RF64},
    {".w64", SF_FORMAT_W64},
    {".aiff", SF_FORMAT_AIFF},
    {".aif", SF_FORMAT_AIFF},
    {".aifc", SF_FORMAT_AIFF},
    {".caf", SF_FORMAT_CAF},
    {".flac", SF_FORMAT_FLAC},
    {".au", SF_FORMAT_AU},
    {".snd", SF_FORMAT_AU},
    {".ogg", SF_FORMAT_OGG},
    {".oga", SF_FORMAT_OGG},
    {".opus", SF_FORMAT_OGG | FORMAT_OPUS},
    {".mp3", FORMAT_MPEG | FORMAT_MP3},
};

int
format_container(int format)
{
    return format & SF_FORMAT_TYPEMASK;
}

int
format_encoding(int format)
{
    return format & SF_FORMAT_SUBMASK;
}

bool
format_is_wav(int format)
{
    int container = format_container(format);
    return container == SF_FORMAT_WAV || container == SF_FORMAT_WAVEX ||
           container == SF_FORMAT_RF64;
}

static const encoding_facts *
facts_of(int format)
{
    for (size_t i = 0; i < COUNT(encodings); i++)
        if (encodings[i].encoding == format_encoding(format))
            return &encodings[i];
    return &other_encoding;
}

int
format_bits(int format)
{
    return facts_of(format)->bits;
}

int
format_sample_bytes(int format)
{
    return facts_of(format)->sample_bytes;
}

bool
format_is_floating(int format)
{
    return facts_of(format)->bits == 0 && facts_of(format)->precision > 0;
}

bool
format_needs_doubles(int format)
{
    return facts_of(format)->precision > facts_of(SF_FORMAT_FLOAT)->precision;
}

bool
format_narrows(int source, int format)
{
    int precision = facts_of(format)->precision;
    return precision > 0 && precision < facts_of(source)->precision;
}

static bool
holds(int container, int encoding, const sound_info *source)
{
    SF_INFO info = {.samplerate = source->rate_hz,
                    .channels = (int)source->n_channels,
                    .format = container | encoding};
    if (format_is_wav(container) && !format_sample_bytes(encoding))
        return false;
    /* AIFF's unsigned bytes are an extension that few programs read. */
    if (container == SF_FORMAT_AIFF && encoding == SF_FORMAT_PCM_U8)
        return format_container(source->format) == container;
    return sf_format_check(&info);
}

/* The source's own; else the smallest that loses nothing; else the one that loses least. */
static int
choose_encoding(int container, const sound_info *source)
{
    static const int rising[] = {SF_FORMAT_VORBIS, SF_FORMAT_PCM_S8, SF_FORMAT_PCM_U8,
                                 SF_FORMAT_PCM_16, SF_FORMAT_PCM_24, SF_FORMAT_FLOAT,
                                 SF_FORMAT_PCM_32, SF_FORMAT_DOUBLE};
    const encoding_facts *own = facts_of(source->format);
    if (own->kept && holds(container, own->encoding, source))
        return own->encoding;
    int needed = own->precision ? own->precision
                 : own->bits    ? own->bits
                                : facts_of(SF_FORMAT_FLOAT)->precision;
    int best = 0;
    for (size_t i = 0; i < COUNT(rising) && (!best || facts_of(best)->precision < needed); i++)
        if (holds(container, rising[i], source))
            best = rising[i];
    return best;
}

static int
format_named(const char *extension, const sound_info *source)
{
    for (size_t i = 0; i < COUNT(containers); i++)
        if (strcasecmp(extension, containers[i].extension) == 0)
            return containers[i].format;
    int own = format_container(source->format);
    if (own != FORMAT_MPEG && own != SF_FORMAT_RAW && own != SF_FORMAT_SD2 &&
        strcasecmp(extension, path_extension(source->name)) == 0)
        return own;
    return 0;
}

/* NULL if the codec takes this rate and these channels. */
static const char *
codec_limits(int encoding, const sound_info *source)
{
    int rate_hz = source->rate_hz;
    bool is_opus_rate = rate_hz == 8000 || rate_hz == 12000 || rate_hz == 16000 ||
                        rate_hz == 24000 || rate_hz == 48000;
    bool is_mp3_rate = is_opus_rate || rate_hz == 11025 || rate_hz == 22050 || rate_hz == 32000 ||
                       rate_hz == 44100;
    if (encoding == FORMAT_OPUS && !is_opus_rate)
        return "Opus takes only 8, 12, 16, 24 or 48 kHz";
    if (encoding == FORMAT_MP3 && (!is_mp3_rate || source->n_channels > 2))
        return "MP3 takes only one or two channels at the usual rates up to 48 kHz";
    return NULL;
}

static bool
refuse(const char *path, const char *reason, eve_error *error)
{
    char *quoted = text_shell_quote_path(path);
    if (!quoted)
        return error_nomem(error);
    error_set(error,
              "%s: %s. Name it .wav, .flac, .aiff, .caf or .ogg, or give - as the output and "
              "add:\n  | ffmpeg -i - %s",
              path, reason, quoted);
    free(quoted);
    return false;
}

bool
format_choose(const char *path, const sound_info *source, int *format, eve_error *error)
{
    int named = format_named(path_extension(path), source);
    int container = format_container(named), encoding = format_encoding(named);
    if (container && !encoding)
        encoding = choose_encoding(container, source);
    if (!encoding)
        return refuse(path, "cannot write this kind of file", error);
    const char *limits = codec_limits(encoding, source);
    if (limits)
        return refuse(path, limits, error);
    *format = container | encoding;
    return true;
}
