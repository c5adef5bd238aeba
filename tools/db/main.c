/* eve-db: its arguments, and the exemplars that they pick. */
#include "config.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "cli/cli.h"
#include "cli/styles.h"
#include "db/commands.h"

const char cli_name[] = "eve-db";

static const char help[] =
    "Usage: eve-db COMMAND [OPTION]... [NAME]...\n"
    "Look after a database of growl samples (exemplars). eve-db-add puts them in.\n"
    "\n"
    "Commands:\n"
    "  list     one line for each exemplar\n"
    "  show     all that is known of each, with its measured character\n"
    "  remove   delete exemplars, all of them or none\n"
    "  export   write each one's audio to NAME.wav and its pitch track to NAME.f0.csv\n"
    "  check    read everything and report damage\n"
    "Without a NAME or --style, all but remove work on every exemplar.\n"
    "\n"
    "Options:\n"
    "      --db FILE      the database; by default $EVE_DB, or yours over the installed one\n"
    "      --style NAME   work on the exemplars of this style\n"
    "      --json         print an array with an object for each exemplar\n"
    "      --out-dir DIR  where export writes; by default the current folder\n"
    "      --replace      let export overwrite files\n"
    "  -h, --help         show this text\n"
    "      --version      show the version\n"
    "\n"
    "Examples:\n"
    "  eve-db list\n"
    "  eve-db show --style growl\n"
    "  eve-db check --db from-a-friend.db\n"
    "  eve-db export take3      # then correct take3.f0.csv, and:\n"
    "  eve-db-add --replace --f0 take3.f0.csv take3.wav\n";

typedef struct {
    const char *name;
    int (*run)(eve_db *db, const request *asked, const selection *picked);
    unsigned open_flags;
    bool always_lists;
} command;

static const command commands[] = {
    {"list", command_list, 0, true},
    {"show", command_show, 0, true},
    {"remove", command_remove, EVE_DB_WRITE, false},
    {"export", command_export, 0, true},
    {"check", command_check, 0, false},
};

enum {
    GO_ON = -1, /* in place of an exit status */
    OPTION_DB = 256,
    OPTION_STYLE,
    OPTION_JSON,
    OPTION_OUT_DIR,
    OPTION_REPLACE,
    OPTION_VERSION
};

static int
parse_options(int argc, char **argv, request *asked)
{
    static const struct option options[] = {
        {"db", required_argument, NULL, OPTION_DB},
        {"style", required_argument, NULL, OPTION_STYLE},
        {"json", no_argument, NULL, OPTION_JSON},
        {"out-dir", required_argument, NULL, OPTION_OUT_DIR},
        {"replace", no_argument, NULL, OPTION_REPLACE},
        {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, OPTION_VERSION},
        {0},
    };
    for (int option; (option = getopt_long(argc, argv, ":h", options, NULL)) != -1;) {
        switch (option) {
        case OPTION_DB:
            asked->db_path = optarg;
            break;
        case OPTION_STYLE:
            if (asked->style)
                return cli_bad_usage("give --style only once");
            asked->style = optarg;
            break;
        case OPTION_JSON:
            asked->json = true;
            break;
        case OPTION_OUT_DIR:
            asked->out_dir = optarg;
            break;
        case OPTION_REPLACE:
            asked->replace = true;
            break;
        case 'h':
            return cli_help(help);
        case OPTION_VERSION:
            return cli_version();
        default:
            return cli_bad_option(option, argv);
        }
    }
    return GO_ON;
}

static int
vet_request(const command *chosen, const request *asked)
{
    if (asked->style && asked->n_names > 0)
        return cli_bad_usage("give names or --style, not both");
    if (chosen->run == command_remove && !asked->style && asked->n_names == 0)
        return cli_bad_usage("remove needs the name of an exemplar, or --style");
    if (chosen->run != command_export && (asked->out_dir || asked->replace))
        return cli_bad_usage("--out-dir and --replace are for export only");
    if (asked->db_path && !asked->db_path[0])
        return cli_bad_usage("--db needs the name of a file");
    if (asked->out_dir && !asked->out_dir[0])
        return cli_bad_usage("--out-dir needs the name of a folder");
    return GO_ON;
}

static bool
has_style(const eve_listing *listing, const char *name)
{
    style_contents contents = styles_contents(listing, name);
    return contents.n_voices + contents.n_notes > 0;
}

static int
pick_named(const eve_listing *listing, const request *asked, selection *picked)
{
    for (size_t i = 0; i < asked->n_names; i++) {
        const char *name = asked->names[i];
        const eve_entry_info *entry = styles_find_exemplar(listing, name);
        if (!entry)
            return cli_fail("there is no exemplar '%s'; %s", name,
                            has_style(listing, name) ? "for the style of that name, use --style"
                                                     : "eve-db list shows the names");
        picked->entries[picked->n_entries++] = entry;
    }
    return GO_ON;
}

/* The caller frees picked->entries. */
static int
pick(const eve_listing *listing, const request *asked, selection *picked)
{
    size_t n = 0;
    while (eve_listing_entry_at(listing, n))
        n++;
    picked->entries = calloc(n + asked->n_names + 1, sizeof(eve_entry_info *));
    if (!picked->entries)
        return cli_fail("out of memory");
    if (asked->n_names > 0)
        return pick_named(listing, asked, picked);
    if (asked->style && !has_style(listing, asked->style))
        return cli_fail("there is no style '%s'; eve-db list shows the styles", asked->style);
    for (size_t i = 0; i < n; i++) {
        const eve_entry_info *entry = eve_listing_entry_at(listing, i);
        if (!asked->style || strcmp(entry->style, asked->style) == 0)
            picked->entries[picked->n_entries++] = entry;
    }
    return GO_ON;
}

static int
run(const command *chosen, const request *asked)
{
    eve_error error;
    eve_db *db;
    if (eve_db_open(asked->db_path, chosen->open_flags, &db, &error) != EVE_OK)
        return cli_fail("%s", error.message);
    eve_listing *listing = NULL;
    selection picked = {0};
    int status = GO_ON;
    if (chosen->always_lists || asked->style)
        status = eve_db_list(db, &listing, &error) == EVE_OK ? pick(listing, asked, &picked)
                                                             : cli_fail("%s", error.message);
    if (status == GO_ON)
        status = chosen->run(db, asked, &picked);
    free(picked.entries);
    eve_listing_free(listing);
    eve_db_close(db);
    return cli_finish(status);
}

int
main(int argc, char **argv)
{
    /* A limit on file size then gives a message, as a full disk does. */
    signal(SIGXFSZ, SIG_IGN);
    request asked = {0};
    int status = parse_options(argc, argv, &asked);
    if (status != GO_ON)
        return status;
    if (optind == argc)
        return cli_bad_usage("name a command: list, show, remove, export or check");
    asked.names = argv + optind + 1;
    asked.n_names = (size_t)(argc - optind - 1);
    for (const command *c = commands; c < commands + sizeof commands / sizeof *commands; c++) {
        if (strcmp(c->name, argv[optind]) == 0) {
            status = vet_request(c, &asked);
            return status == GO_ON ? run(c, &asked) : status;
        }
    }
    return cli_bad_usage("'%s' is not a command; use list, show, remove, export or check%s",
                         argv[optind],
                         strcmp(argv[optind], "add") == 0 ? ", or the program eve-db-add" : "");
}
