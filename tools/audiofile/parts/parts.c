#include "config.h"

#include "audiofile/parts/parts.h"

#include "audiofile/ogg.h"
#include "audiofile/parts/chunked.h"

static bool
find_chunked(port *file, int64_t start, part *out)
{
    chunked found;
    if (!chunked_open(file, start, &found))
        return false;
    chunked_follow(file, &found, PORT_ENDLESS);
    chunked_mend(file, &found);
    *out = found.part;
    return true;
}

static bool
find_ogg(port *file, int64_t start, part *out)
{
    if (!port_holds(file, start, "OggS", 4))
        return false;
    *out = (part){.kind = PART_OGG, .start = start, .end = file->length, .flaw = FLAW_NO_LIBOGG};
    ogg_link link;
    if (!ogg_find_link(file, start, &link))
        return true;
    out->end = link.end;
    out->flaw = FLAW_DAMAGED;
    if (link.end == start)
        return true;
    tail after = tail_walk(file, link.end, NULL, 0);
    out->next = after.next ? after.next : link.next;
    if (link.is_whole)
        out->flaw = link.n_streams > 1 ? FLAW_STREAMS : after.is_clean ? NULL : FLAW_MORE;
    return true;
}

part
part_find(port *file, int64_t start, bool is_named_mp3)
{
    int64_t header = tail_skip_tags(file, start);
    part found;
    if (find_chunked(file, header, &found) || flac_find(file, header, &found) ||
        find_ogg(file, header, &found) ||
        mp3_find(file, start, is_named_mp3 || header > start, &found))
        return found;
    return (part){.kind = PART_OTHER, .start = start, .end = file->length};
}
