/* describe FILE: prints that Turtle file of the bundle, from the tables that the plug-in runs on.
 */
#include <stdio.h>
#include <string.h>

#include "plugin/lv2/presets.h"
#include "plugin/lv2/properties.h"

/* Raise the minor version, by two, with each new port or menu entry. */
#define VERSION_TURTLE "lv2:minorVersion 4 ; lv2:microVersion 0"

typedef struct {
    const char *uri, *name, *group_class;
    size_t n_channels;
    struct {
        const char *symbol, *label, *designation;
    } channels[MOST_CHANNELS];
} variant;

enum {
    N_VARIANTS = 2
};

static const variant VARIANTS[N_VARIANTS] = {
    {URI_MONO, "eve (mono)", "MonoGroup", 1, {{"", "", "center"}}},
    {URI_STEREO,
     "eve (stereo)",
     "StereoGroup",
     2,
     {{"_left", " left", "left"}, {"_right", " right", "right"}}},
};

static const char PREFIXES[] = "@prefix atom: <http://lv2plug.in/ns/ext/atom#> .\n"
                               "@prefix doap: <http://usefulinc.com/ns/doap#> .\n"
                               "@prefix foaf: <http://xmlns.com/foaf/0.1/> .\n"
                               "@prefix log: <http://lv2plug.in/ns/ext/log#> .\n"
                               "@prefix lv2: <http://lv2plug.in/ns/lv2core#> .\n"
                               "@prefix patch: <http://lv2plug.in/ns/ext/patch#> .\n"
                               "@prefix pg: <http://lv2plug.in/ns/ext/port-groups#> .\n"
                               "@prefix pprops: <http://lv2plug.in/ns/ext/port-props#> .\n"
                               "@prefix pset: <http://lv2plug.in/ns/ext/presets#> .\n"
                               "@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .\n"
                               "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"
                               "@prefix rsz: <http://lv2plug.in/ns/ext/resize-port#> .\n"
                               "@prefix state: <http://lv2plug.in/ns/ext/state#> .\n"
                               "@prefix time: <http://lv2plug.in/ns/ext/time#> .\n"
                               "@prefix units: <http://lv2plug.in/ns/extensions/units#> .\n"
                               "@prefix urid: <http://lv2plug.in/ns/ext/urid#> .\n"
                               "@prefix work: <http://lv2plug.in/ns/ext/worker#> .\n";

static void
print_text(const char *predicate, const char *text)
{
    printf("        %s \"", predicate);
    for (; *text; text++)
        printf(*text == '"' || *text == '\\' ? "\\%c" : "%c", *text);
    puts("\" ;");
}

static void
open_port(size_t index, const char *classes, const char *symbol, const char *label)
{
    printf("    lv2:port [\n        a %s ;\n        lv2:index %zu ;\n", classes, index);
    print_text("lv2:symbol", symbol);
    print_text("lv2:name", label);
}

static void
print_fixed_ports(void)
{
    for (size_t port = PORT_REQUESTS; port <= PORT_REPLIES; port++) {
        if (port == PORT_REQUESTS)
            open_port(port, "lv2:InputPort, atom:AtomPort", "requests", "Requests");
        else
            open_port(port, "lv2:OutputPort, atom:AtomPort", "replies", "Replies");
        printf("        atom:bufferType atom:Sequence ; atom:supports patch:Message%s ;\n"
               "        lv2:designation lv2:control ; lv2:portProperty lv2:connectionOptional ;\n"
               "        rsz:minimumSize %d ;\n    ] ;\n",
               port == PORT_REQUESTS ? ", time:Position" : "", MESSAGES_BYTES);
    }
    open_port(PORT_LATENCY, "lv2:OutputPort, lv2:ControlPort", "latency", "Latency");
    printf("        lv2:designation lv2:latency ; units:unit units:frame ;\n"
           "        lv2:portProperty lv2:reportsLatency, lv2:integer, lv2:connectionOptional,\n"
           "            pprops:notOnGUI ;\n"
           "        lv2:minimum 0 ; lv2:maximum %d ;\n    ] ;\n",
           EVE_MAX_RATE_HZ);
}

static void
print_audio_ports(const variant *v, bool inputs)
{
    const char *side = inputs ? "in" : "out";
    for (size_t c = 0; c < v->n_channels; c++) {
        char symbol[32], label[32];
        snprintf(symbol, sizeof symbol, "%s%s", side, v->channels[c].symbol);
        snprintf(label, sizeof label, "%s%s", inputs ? "In" : "Out", v->channels[c].label);
        open_port(PORT_AUDIO + (inputs ? 0 : v->n_channels) + c,
                  inputs ? "lv2:InputPort, lv2:AudioPort" : "lv2:OutputPort, lv2:AudioPort", symbol,
                  label);
        printf("        pg:group <%s:%s> ; lv2:designation pg:%s ;\n    ] ;\n", v->uri, side,
               v->channels[c].designation);
    }
}

static void
print_unit(const char *unit)
{
    static const char *const units[][2] = {
        {"Hz", "hz"}, {"dB", "db"}, {"ms", "ms"}, {"%", "pc"}, {"octaves", "oct"}};
    for (size_t i = 0; i < sizeof units / sizeof *units; i++)
        if (strcmp(unit, units[i][0]) == 0)
            printf("        units:unit units:%s ;\n", units[i][1]);
}

/* Hosts that can will show these first, and then the others by model. */
static const char *const MAIN_CONTROLS[] = {
    "enabled",       "style",  "amount", "morph_depth", "morph_effort",
    "morph_formant", "follow", "take",   "model",       "quality"};

static void
print_place(size_t control)
{
    const size_t n_main = sizeof MAIN_CONTROLS / sizeof *MAIN_CONTROLS;
    const char *group = "main";
    size_t rank = 0;
    while (rank < n_main && strcmp(MAIN_CONTROLS[rank], CONTROLS[control].symbol) != 0)
        rank++;
    if (rank == n_main) {
        group = CONTROLS[control].model;
        rank += control + N_CONTROLS * model_number(group);
    }
    printf("        pg:group <urn:eve:group:%s> ; pprops:displayPriority %zu ;\n", group,
           n_main + (size_t)N_CONTROLS * N_MODELS - rank);
}

static void
print_control(const variant *v, size_t control)
{
    const eve_param_info *info = control_info(control);
    open_port(first_control_port(v->n_channels) + control, "lv2:InputPort, lv2:ControlPort",
              CONTROLS[control].symbol, CONTROLS[control].label);
    print_text("rdfs:comment", info->summary);
    printf("        lv2:minimum %g ; lv2:maximum %g ; lv2:default %g ;\n", info->min, info->max,
           info->initial);
    printf("        lv2:portProperty lv2:connectionOptional%s%s%s%s ;\n",
           info->whole ? ", lv2:integer" : "", info->choices ? ", lv2:enumeration" : "",
           control == CONTROL_ENABLED ? ", lv2:toggled" : "",
           strcmp(info->unit, "Hz") == 0 && info->min > 0 ? ", pprops:logarithmic" : "");
    print_unit(info->unit);
    if (control == CONTROL_ENABLED)
        puts("        lv2:designation lv2:enabled ;");
    print_place(control);
    for (size_t i = 0; info->choices && info->choices[i]; i++)
        printf("        lv2:scalePoint [ rdfs:label \"%s\" ; rdf:value %g ] ;\n", info->choices[i],
               info->min + (double)i);
    puts("    ] ;");
}

static void
print_plugin(const variant *v)
{
    printf("\n<%s:in> a pg:InputGroup, pg:%s ; lv2:symbol \"input\" ; lv2:name \"Input\" .\n"
           "<%s:out> a pg:OutputGroup, pg:%s ; lv2:symbol \"output\" ; lv2:name \"Output\" ;\n"
           "    pg:source <%s:in> .\n",
           v->uri, v->group_class, v->uri, v->group_class, v->uri);
    printf("\n<%s> a lv2:Plugin, lv2:DistortionPlugin ;\n"
           "    doap:name \"%s\" ;\n"
           "    rdfs:comment \"Makes a clean voice growl.\" ;\n"
           "    lv2:project <urn:eve:project> ;\n"
           "    lv2:optionalFeature lv2:hardRTCapable, urid:map, work:schedule, log:log,\n"
           "        state:mapPath, state:freePath, state:threadSafeRestore ;\n"
           "    lv2:extensionData state:interface, work:interface ;\n"
           "    patch:writable <" URI_DATABASE ">, <" URI_STYLE_NAME "> ;\n"
           "    patch:readable <" URI_STATUS "> ;\n"
           "    pg:mainInput <%s:in> ; pg:mainOutput <%s:out> ;\n",
           v->uri, v->name, v->uri, v->uri);
    print_fixed_ports();
    print_audio_ports(v, true);
    print_audio_ports(v, false);
    for (size_t i = 0; i < N_CONTROLS; i++)
        print_control(v, i);
    puts("    " VERSION_TURTLE " .");
}

static bool
print_plugins(void)
{
    puts("\n<urn:eve:project> a doap:Project ; doap:name \"eve\" ;\n"
         "    doap:maintainer <urn:eve:maintainer> .\n"
         "<urn:eve:maintainer> a foaf:Person ; foaf:name \"eve\" .\n\n"
         "<" URI_DATABASE "> a lv2:Parameter ;\n"
         "    rdfs:label \"Your recording or database\" ; rdfs:range atom:Path .\n"
         "<" URI_STYLE_NAME "> a lv2:Parameter ;\n"
         "    rdfs:label \"Your style\" ; rdfs:range atom:String .\n"
         "<" URI_STATUS "> a lv2:Parameter ;\n"
         "    rdfs:label \"Status\" ; rdfs:range atom:String .\n\n"
         "<urn:eve:group:main> a pg:InputGroup ; lv2:symbol \"main\" ; lv2:name \"Main\" .");
    for (size_t m = 0; m < N_MODELS; m++)
        printf(
            "<urn:eve:group:%s> a pg:InputGroup ; lv2:symbol \"model_%zu\" ; lv2:name \"%s\" .\n",
            MODEL_NAMES[m], m, MODEL_NAMES[m]);
    for (const variant *v = VARIANTS; v < VARIANTS + N_VARIANTS; v++)
        print_plugin(v);
    return true;
}

/* Hosts match a preset to one plug-in, so each variant has its own. */
static void
open_preset(const variant *v, const preset *p)
{
    printf("\n<%s:preset:%s> a pset:Preset ;\n", v->uri, p->id);
}

static bool
print_manifest(void)
{
    for (const variant *v = VARIANTS; v < VARIANTS + N_VARIANTS; v++) {
        printf("\n<%s> a lv2:Plugin ; lv2:binary <eve.so> ; rdfs:seeAlso <eve.ttl> .\n", v->uri);
        for (size_t i = 0; preset_at(i); i++) {
            open_preset(v, preset_at(i));
            printf("    rdfs:label \"%s\" ; lv2:appliesTo <%s> ; rdfs:seeAlso <presets.ttl> .\n",
                   preset_at(i)->label, v->uri);
        }
    }
    return true;
}

/* A preset is a sound: it leaves the bypass, the latency and the take as they are. */
static bool
print_presets(void)
{
    for (size_t i = 0; preset_at(i); i++) {
        double values[N_CONTROLS];
        if (!preset_values(preset_at(i), values)) {
            fprintf(stderr, "describe: the preset %s has an illegal setting\n", preset_at(i)->id);
            return false;
        }
        for (const variant *v = VARIANTS; v < VARIANTS + N_VARIANTS; v++) {
            open_preset(v, preset_at(i));
            for (size_t c = 0; c < N_CONTROLS; c++)
                if (c != CONTROL_ENABLED && c != CONTROL_QUALITY && c != CONTROL_TAKE)
                    printf("    lv2:port [ lv2:symbol \"%s\" ; pset:value %f ] ;\n",
                           CONTROLS[c].symbol, values[c]);
            printf("    lv2:appliesTo <%s> .\n", v->uri);
        }
    }
    return true;
}

static bool
library_has_every_control(void)
{
    for (size_t i = 0; i < N_CONTROLS; i++) {
        if (!control_info(i)) {
            fprintf(stderr, "describe: the port %s needs the parameter %s of the model %s\n",
                    CONTROLS[i].symbol, CONTROLS[i].param, CONTROLS[i].model);
            return false;
        }
    }
    return true;
}

int
main(int argc, char **argv)
{
    const char *file = argc == 2 ? argv[1] : "";
    bool (*print)(void) = strcmp(file, "manifest.ttl") == 0  ? print_manifest
                          : strcmp(file, "eve.ttl") == 0     ? print_plugins
                          : strcmp(file, "presets.ttl") == 0 ? print_presets
                                                             : NULL;
    if (!print) {
        fputs("usage: describe manifest.ttl|eve.ttl|presets.ttl\n", stderr);
        return 2;
    }
    fputs(PREFIXES, stdout);
    return !library_has_every_control() || !print() || fflush(stdout) != 0 || ferror(stdout);
}
