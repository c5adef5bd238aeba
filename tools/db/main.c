/* eve-db: its arguments. */
#include "config.h"

#include <string.h>
#include <strings.h>

#include "base/process.h"
#include "cli/cli.h"
#include "cli/text.h"
#include "db/commands.h"

const char cli_name[] = "eve-db";

static const char help[] =
    "Usage: eve-db COMMAND [OPTION]... [NAME]...\n"
    "       eve-db set --style NAME KEY=VALUE...\n"
    "       eve-db rename [--style] OLD NEW\n"
    "       eve-db export --style NAME FILE.evestyle\n"
    "Look after a database of growl samples (exemplars). eve-db-add puts them in.\n"
    "\n"
    "Commands:\n"
    "  list     one line for each exemplar\n"
    "  show     all that is known of each, with its character and its style's settings\n"
    "  set      give a style a summary, or settings of the morph; KEY= removes one\n"
    "  copy     copy exemplars to another database, with credit and settings\n"
    "  rename   give an exemplar or a style another name\n"
    "  remove   delete exemplars, all of them or none\n"
    "  export   write each one's audio to NAME.wav and its pitch track to NAME.f0.csv,\n"
    "           or a style to one file that the plug-ins can load\n"
    "  check    read everything and report damage\n"
    "Without a NAME or --style, list, show, copy, export and check work on every exemplar.\n"
    "\n"
    "Options:\n"
    "      --db FILE      the database; by default $EVE_DB, or yours over the installed one\n"
    "      --style NAME   work on the exemplars of this style\n"
    "      --to FILE      where copy writes; by default $EVE_DB, or your own database\n"
    "      --json         print an array with an object for each exemplar\n"
    "      --out-dir DIR  where export writes; by default the current folder\n"
    "      --replace      let export overwrite files, and copy exemplars and settings\n"
    "  -h, --help         show this text\n"
    "      --version      show the version\n"
    "\n"
    "Examples:\n"
    "  eve-db list\n"
    "  eve-db show --style growl\n"
    "  eve-db check --db from-a-friend.db\n"
    "  eve-db copy --db from-a-friend.db --style rasp\n"
    "  eve-db set --style rasp effort=0.5 summary='A dry rock rasp'\n"
    "  eve-db export low        # then correct low.f0.csv, and:\n"
    "  eve-db-add --replace --f0 low.f0.csv low.wav\n";

#define COMMAND_NAMES "list, show, set, copy, rename, remove, export or check"

enum {
    GO_ON = -1, /* in place of an exit status */
    OPTION_DB = 256,
    OPTION_TO,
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
        {"to", required_argument, NULL, OPTION_TO},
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
        case OPTION_TO:
            asked->to_path = optarg;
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
vet_picking(const request *asked)
{
    return asked->style && asked->n_names > 0 ? cli_bad_usage("give names or --style, not both")
                                              : GO_ON;
}

static int
vet_set(const request *asked)
{
    return asked->style && asked->n_names > 0
               ? GO_ON
               : cli_bad_usage("set needs --style NAME, and at least one KEY=VALUE");
}

static int
vet_rename(const request *asked)
{
    return asked->n_names == (asked->style ? 1 : 2)
               ? GO_ON
               : cli_bad_usage("rename takes OLD NEW, or --style OLD NEW");
}

static int
vet_remove(const request *asked)
{
    return asked->style || asked->n_names > 0
               ? vet_picking(asked)
               : cli_bad_usage("remove needs the name of an exemplar, or --style");
}

static int
vet_export(const request *asked)
{
    if (!asked->style || asked->n_names == 0)
        return GO_ON;
    if (asked->n_names > 1 || strcasecmp(path_extension(asked->names[0]), ".evestyle") != 0)
        return cli_bad_usage("give names or --style, not both; or --style and one FILE.evestyle");
    return asked->out_dir ? cli_bad_usage("give --out-dir or FILE.evestyle, not both") : GO_ON;
}

typedef struct {
    const char *name;
    int (*vet)(const request *asked);
    int (*run)(eve_db *db, const request *asked, const selection *picked);
    unsigned open_flags;
    enum {
        PICK_NEVER,
        PICK_STYLE,
        PICK_ALWAYS
    } picks;
} command;

static const command commands[] = {
    {"list", vet_picking, command_list, 0, PICK_ALWAYS},
    {"show", vet_picking, command_show, 0, PICK_ALWAYS},
    {"set", vet_set, command_set, 0, PICK_NEVER},
    {"copy", vet_picking, command_copy, 0, PICK_ALWAYS},
    {"rename", vet_rename, command_rename, EVE_DB_WRITE, PICK_NEVER},
    {"remove", vet_remove, command_remove, EVE_DB_WRITE, PICK_STYLE},
    {"export", vet_export, command_export, 0, PICK_ALWAYS},
    {"check", vet_picking, command_check, 0, PICK_STYLE},
};

static int
vet_request(const command *chosen, const request *asked)
{
    bool copies = chosen->run == command_copy, exports = chosen->run == command_export;
    if (asked->out_dir && !exports)
        return cli_bad_usage("--out-dir is for export only");
    if (asked->replace && !exports && !copies)
        return cli_bad_usage("--replace is for copy and export only");
    if (asked->to_path && !copies)
        return cli_bad_usage("--to is for copy only");
    if (copies && !asked->db_path && !asked->to_path && !asked->style && asked->n_names == 0)
        return cli_bad_usage("copy needs --db FILE to copy from, or --to FILE to copy to");
    if ((asked->db_path && !asked->db_path[0]) || (asked->to_path && !asked->to_path[0]))
        return cli_bad_usage("%s needs the name of a file",
                             asked->db_path && !asked->db_path[0] ? "--db" : "--to");
    if (asked->out_dir && !asked->out_dir[0])
        return cli_bad_usage("--out-dir needs the name of a folder");
    return chosen->vet(asked);
}

static int
run(const command *chosen, const request *asked)
{
    eve_error error;
    eve_db *db;
    if (eve_db_open(asked->db_path, chosen->open_flags, &db, &error) != EVE_OK)
        return cli_fail("%s", error.message);
    selection picked = {0};
    bool picks = chosen->picks == PICK_ALWAYS || (chosen->picks == PICK_STYLE && asked->style);
    int status =
        !picks || selection_make(db, asked->style, asked->names, asked->n_names, &picked, &error)
            ? chosen->run(db, asked, &picked)
            : cli_fail("%s", error.message);
    selection_free(&picked);
    eve_db_close(db);
    return cli_finish(status);
}

int
main(int argc, char **argv)
{
    eve_process_start(&argc, &argv, false);
    request asked = {0};
    int status = parse_options(argc, argv, &asked);
    if (status != GO_ON)
        return status;
    if (optind == argc)
        return cli_bad_usage("name a command: " COMMAND_NAMES);
    asked.names = argv + optind + 1;
    asked.n_names = (size_t)(argc - optind - 1);
    for (const command *c = commands; c < commands + sizeof commands / sizeof *commands; c++) {
        if (strcmp(c->name, argv[optind]) == 0) {
            status = vet_request(c, &asked);
            return status == GO_ON ? run(c, &asked) : status;
        }
    }
    return cli_bad_usage("'%s' is not a command; use " COMMAND_NAMES "%s", argv[optind],
                         strcmp(argv[optind], "add") == 0 ? ", or the program eve-db-add" : "");
}
