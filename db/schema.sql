-- The exemplar database. The library compiles this text in, runs it to create a database, and
-- refuses a file whose tables are defined otherwise. Comments and indentation may change freely;
-- any other change is a new format version (see migrations/README.md).
--
-- Blobs are packed little-endian arrays: i16 is a 16-bit integer, f32 an IEEE 754 single.

PRAGMA application_id = 1702258017; -- the bytes "evea"
PRAGMA user_version = 2;            -- the format version

-- Everything but the arrays, so that listing reads few pages.
CREATE TABLE exemplar (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    style TEXT NOT NULL,
    credit TEXT NOT NULL,
    analysis_bytes INTEGER NOT NULL, -- the length of all its layers' blobs
    analysis_version INTEGER NOT NULL,
    n_layers INTEGER NOT NULL,
    rate_hz REAL NOT NULL,
    n_frames INTEGER NOT NULL,
    loop_start_s REAL NOT NULL,
    loop_end_s REAL NOT NULL,
    f0_step_s REAL NOT NULL,
    n_f0 INTEGER NOT NULL,           -- 0 if pitchless
    -- The character. NULL is "not measured".
    f0_hz REAL NOT NULL,             -- 0 if pitchless
    macro_order INTEGER NOT NULL,    -- 0 if there is no steady one
    macro_hz REAL,
    roughness_0_1k_db REAL,
    roughness_1_2k_db REAL,
    roughness_2_4k_db REAL,
    roughness_4_8k_db REAL,
    jitter REAL,
    shimmer REAL,
    -- A note of an instrument. All NULL for a voice.
    dynamics REAL,
    attack REAL,
    sustain_s REAL,
    release_s REAL
);

-- Holds all that is needed to choose among a style's exemplars.
CREATE INDEX exemplar_by_style ON exemplar (style, f0_hz, dynamics, attack, analysis_bytes);

-- What the analysis was made from, and can be made from again.
CREATE TABLE recording (
    exemplar_id INTEGER PRIMARY KEY REFERENCES exemplar ON DELETE CASCADE,
    sample_bytes INTEGER NOT NULL,   -- 2: i16 with full scale at 32768; 4: f32
    f0_track BLOB NOT NULL,          -- f32 [n_f0], in Hz
    audio BLOB NOT NULL              -- [n_frames], mono
);

-- What the engine plays: eve_layer in src/exemplar/exemplar.h.
CREATE TABLE layer (
    id INTEGER PRIMARY KEY,
    exemplar_id INTEGER NOT NULL REFERENCES exemplar ON DELETE CASCADE,
    position INTEGER NOT NULL,       -- from 0
    f0_hz REAL NOT NULL,
    n_bands INTEGER NOT NULL,
    n_rows INTEGER NOT NULL,         -- two a cycle
    loop_start INTEGER NOT NULL,     -- rows
    loop_end INTEGER NOT NULL,
    steadiness BLOB NOT NULL,        -- f32 [n_bands]
    amplitude BLOB NOT NULL,         -- f32 [n_bands]
    harmonics BLOB NOT NULL,         -- f32 [n_rows / 12 + 2][n_bands][amplitude, phase]
    gains BLOB NOT NULL,             -- i16 [n_rows][n_bands][real, imaginary]; 4096 is 1
    UNIQUE (exemplar_id, position)
);

-- These two describe a style. Their rows go when its last exemplar does.
CREATE TABLE summary (
    style TEXT NOT NULL PRIMARY KEY,
    summary TEXT NOT NULL            -- what it is for, in one line
) WITHOUT ROWID;

CREATE TABLE setting (
    style TEXT NOT NULL,
    name TEXT NOT NULL,              -- of a parameter of the morph
    value REAL NOT NULL,
    PRIMARY KEY (style, name)
) WITHOUT ROWID;
