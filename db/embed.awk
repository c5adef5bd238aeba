# Turn schema.sql into a C header: its text without comments or indentation, and its numbers.
{
    sub(/ *--.*/, "")
    sub(/^ +/, "")
    if ($0 != "")
        text = text " \\\n    \"" $0 "\\n\""
}
$1 == "PRAGMA" { sub(/;/, ""); print "#define EVE_SCHEMA_" toupper($2), $4 }
$1 == "CREATE" { n_objects++ }
END {
    print "#define EVE_SCHEMA_OBJECTS", n_objects
    print "#define EVE_SCHEMA_SQL" text
}
