# Turn an SQL file into C macros that start with `name`: its text without comments or indentation,
# and its numbers.
{
    sub(/ *--.*/, "")
    sub(/^ +/, "")
    if ($0 != "")
        text = text " \\\n    \"" $0 "\\n\""
}
$1 == "PRAGMA" { sub(/;/, ""); print "#define " name "_" toupper($2), $4 }
$1 == "CREATE" { n_objects++ }
END {
    print "#define " name "_OBJECTS", n_objects
    print "#define " name "_SQL" text
}
