/* Reading chosen elements of an XML document with expat, within the limits of limits.h. */
#ifndef EVE_IMPORT_SONG_XML_H
#define EVE_IMPORT_SONG_XML_H

#include "eve.h"
#include "import/text/span.h"

/* An element of interest. Its id is its index in the schema, where entry 0 is the document. */
typedef struct {
    int parent;
    const char *name;
    const char *with_id; /* NULL, or the value that its attribute "id" must have */
} eve_xml_element;

/* Called as such an element ends, with the start of its text. */
typedef eve_status eve_xml_handler(void *context, int id, eve_span text, eve_error *error);

eve_status eve_xml_read(eve_span text, const eve_xml_element *schema, size_t n_elements,
                        eve_xml_handler *handler, void *context, eve_error *error);

#endif
