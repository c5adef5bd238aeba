#!/bin/bash
# Build the libFuzzer targets and run each in turn. `make fuzz` calls this from the build folder,
# with the library's sources as arguments; see local.am for the variables.
#
# A target is any tests/fuzz/NAME.c, with its first inputs in tests/fuzz/seeds/NAME. It is linked
# with the whole library, and with the files that it lists on a comment line after "fuzz-sources:".
# Everything made, an input that fails included, goes under ./fuzz.
set -euo pipefail

here=$top_srcdir/tests/fuzz
read -ra flags <<<"-std=c11 -pthread -g -O1 -fsanitize=address,undefined,float-cast-overflow \
    -fno-sanitize-recover=all $FUZZ_CPPFLAGS"
read -ra libraries <<<"$FUZZ_LIBS"
read -ra targets <<<"${FUZZ_TARGETS:-}"
if ((${#targets[@]} == 0)); then
    for file in "$here"/*.c; do targets+=("$(basename "$file" .c)"); done
fi

if ! command -v "$FUZZ_CC" >/dev/null; then
    echo "make fuzz needs clang and libFuzzer; on Debian, install clang and libclang-rt-dev" >&2
    exit 1
fi

# compile SOURCE OBJECT, unless the object is newer than the source and every header.
compile() {
    if [[ $2 -nt $1 && -z $(find "$top_srcdir/src" config.h -name '*.h' -newer "$2") ]]; then
        return
    fi
    mkdir -p "$(dirname "$2")"
    "$FUZZ_CC" "${flags[@]}" -fsanitize=fuzzer-no-link -c "$1" -o "$2"
}

objects=()
for source in "$@"; do
    [[ $source == *.c ]] || continue
    objects+=("fuzz/objects/${source%.c}.o")
    compile "$top_srcdir/$source" "${objects[-1]}"
done
rm -f fuzz/libcore.a
ar rcs fuzz/libcore.a "${objects[@]}"

failed=()
for name in "${targets[@]}"; do
    sources=("$here/$name.c")
    read -ra extras <<<"$(sed -n 's/.*fuzz-sources://p' "$here/$name.c" | tr '\n' ' ')"
    for extra in "${extras[@]}"; do
        [[ $extra != *.c ]] || sources+=("$top_srcdir/$extra")
    done
    "$FUZZ_CC" "${flags[@]}" -fsanitize=fuzzer "${sources[@]}" fuzz/libcore.a "${libraries[@]}" \
        -o "fuzz/$name"

    inputs=("fuzz/corpus/$name")
    mkdir -p "${inputs[0]}"
    [[ ! -d $here/seeds/$name ]] || inputs+=("$here/seeds/$name")
    if "fuzz/$name" -max_total_time="$FUZZ_SECONDS" -timeout=60 -artifact_prefix="fuzz/$name-" \
        "${inputs[@]}" >"fuzz/$name.log" 2>&1; then
        echo "PASS: $name: $(tail -n 1 "fuzz/$name.log")"
    else
        tail -n 60 "fuzz/$name.log"
        echo "FAIL: $name: see fuzz/$name.log"
        failed+=("$name")
    fi
done
((${#failed[@]} == 0))
