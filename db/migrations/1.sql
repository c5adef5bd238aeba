-- From format 1 to 2: a style gains a summary and settings.

PRAGMA user_version = 2;

CREATE TABLE summary (
    style TEXT NOT NULL PRIMARY KEY,
    summary TEXT NOT NULL
) WITHOUT ROWID;

CREATE TABLE setting (
    style TEXT NOT NULL,
    name TEXT NOT NULL,
    value REAL NOT NULL,
    PRIMARY KEY (style, name)
) WITHOUT ROWID;
