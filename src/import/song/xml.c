#include "import/song/xml.h"

#include <expat.h>

#include "base/error.h"
#include "curve/limits.h"
#include "dsp/maths.h"
#include "import/text/text.h"

enum {
    IGNORED = -1,
    TEXT_BYTES = 512,
    NAME_HASHES = 16384,
};

typedef struct {
    XML_Parser parser;
    const eve_xml_element *schema;
    size_t n_elements;
    eve_xml_handler *handler;
    void *context;

    int open[EVE_MAX_NESTING + 1]; /* the ids of the enclosing elements */
    size_t depth;
    char text[TEXT_BYTES];
    size_t text_length;
    bool saw_element;
    bool name_seen[NAME_HASHES];
    size_t n_names;

    eve_status status;
    eve_error *error;
} xml_reader;

static void
stop_on(xml_reader *r, eve_status status)
{
    if (!status)
        return;
    r->status = eve_at_line(status, XML_GetCurrentLineNumber(r->parser), r->error);
    XML_StopParser(r->parser, XML_FALSE);
}

/* expat keeps every different name that it meets, so their number decides its memory. */
static void
count_name(xml_reader *r, const char *name)
{
    uint32_t hash = 2166136261u; /* FNV-1a */
    for (; *name; name++)
        hash = (hash ^ (unsigned char)*name) * 16777619u;
    r->n_names += !r->name_seen[hash % NAME_HASHES];
    r->name_seen[hash % NAME_HASHES] = true;
}

static int
identify(const xml_reader *r, const char *name, const char *id_attribute)
{
    for (size_t i = 1; i < r->n_elements; i++) {
        const eve_xml_element *e = &r->schema[i];
        if (e->parent == r->open[r->depth] && strcmp(e->name, name) == 0 &&
            (!e->with_id || strcmp(e->with_id, id_attribute) == 0))
            return (int)i;
    }
    return IGNORED;
}

static void XMLCALL
on_start(void *reader, const char *name, const char **attributes)
{
    xml_reader *r = reader;
    if (r->status)
        return;
    const char *id_attribute = "";
    count_name(r, name);
    for (; *attributes; attributes += 2) {
        count_name(r, attributes[0]);
        if (strcmp(attributes[0], "id") == 0)
            id_attribute = attributes[1];
    }
    if (r->depth == EVE_MAX_NESTING || r->n_names > EVE_MAX_XML_NAMES) {
        stop_on(r, eve_fail(r->error, EVE_ERR_LIMIT,
                            "the XML is nested more than %d deep or uses more than %d names; "
                            "save the song again from its editor",
                            EVE_MAX_NESTING, EVE_MAX_XML_NAMES));
        return;
    }
    int id = identify(r, name, id_attribute);
    r->open[++r->depth] = id;
    r->text_length = 0;
    r->saw_element = true;
}

static void XMLCALL
on_text(void *reader, const char *text, int length)
{
    xml_reader *r = reader;
    size_t n_kept = eve_min_size((size_t)length, sizeof r->text - r->text_length);
    memcpy(r->text + r->text_length, text, n_kept);
    r->text_length += n_kept;
}

static void XMLCALL
on_end(void *reader, const char *name)
{
    (void)name;
    xml_reader *r = reader;
    if (r->status)
        return;
    int id = r->open[r->depth--];
    if (id != IGNORED)
        stop_on(r, r->handler(r->context, id, (eve_span){r->text, r->text_length}, r->error));
}

/* Without a document type there are no entities, to expand or to fetch. */
static void XMLCALL
on_doctype(void *reader, const char *name, const char *system_id, const char *public_id,
           int has_subset)
{
    (void)name, (void)system_id, (void)public_id, (void)has_subset;
    xml_reader *r = reader;
    stop_on(r, eve_fail(r->error, EVE_ERR_LIMIT,
                        "a DOCTYPE and its entities are not read; remove it, or save the song "
                        "again from its editor"));
}

static eve_status
parse_block(xml_reader *r, eve_span block, bool is_last)
{
    r->saw_element = false;
    bool parsed = XML_Parse(r->parser, block.at, (int)block.length, is_last) == XML_STATUS_OK;
    if (r->status || (parsed && (r->saw_element || is_last)))
        return r->status;
    size_t line = XML_GetCurrentLineNumber(r->parser);
    if (parsed)
        return eve_fail(r->error, EVE_ERR_LIMIT,
                        "line %zu: the XML runs for over %d MiB without an element; save the song "
                        "again from its editor",
                        line, EVE_MAX_XML_GAP_MIB);
    if (XML_GetErrorCode(r->parser) == XML_ERROR_NO_MEMORY)
        return eve_fail_nomem(r->error);
    return eve_fail(r->error, EVE_ERR_FORMAT,
                    "line %zu: the XML is damaged or cut short (%s); save the song again from its "
                    "editor",
                    line, XML_ErrorString(XML_GetErrorCode(r->parser)));
}

eve_status
eve_xml_read(eve_span text, const eve_xml_element *schema, size_t n_elements,
             eve_xml_handler *handler, void *context, eve_error *error)
{
    /* The text is decoded already, so this overrides the encoding that it declares. */
    xml_reader r = {.parser = XML_ParserCreate("UTF-8"),
                    .schema = schema,
                    .n_elements = n_elements,
                    .handler = handler,
                    .context = context,
                    .error = error};
    if (!r.parser)
        return eve_fail_nomem(error);
    XML_SetUserData(r.parser, &r);
    XML_SetElementHandler(r.parser, on_start, on_end);
    XML_SetCharacterDataHandler(r.parser, on_text);
    XML_SetStartDoctypeDeclHandler(r.parser, on_doctype);

    /* XML allows nothing before its declaration, but a blank line there harms no one. */
    text = eve_span_trim(text);
    eve_status status;
    do {
        eve_span block = {text.at, eve_min_size(text.length, EVE_MAX_XML_GAP_MIB << 20)};
        text = eve_span_after(text, block.length);
        status = parse_block(&r, block, text.length == 0);
    } while (!status && text.length > 0);
    XML_ParserFree(r.parser);
    return status;
}
