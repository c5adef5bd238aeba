#!/bin/bash
# Compiles every source for macOS, with zig's copy of Apple's headers. Nothing is linked or run.
set -euo pipefail
cd "$(dirname "$0")/.."
build=$PWD/build-macos
source tests/tools/cross/steps.sh
cache=${XDG_CACHE_HOME:-$HOME/.cache}/eve
export PATH=$PATH:$cache/zig/bin ZIG_GLOBAL_CACHE_DIR=$build/cache ZIG_LOCAL_CACHE_DIR=$build/cache

# Debian 12 has no zig.
if ! command -v zig >/dev/null && command -v micromamba >/dev/null; then
    micromamba create -q -y -p "$cache/zig" -c conda-forge zig >/dev/null
fi
if ! command -v zig >/dev/null; then
    record SKIP macos "it needs zig, or micromamba to install that"
    exit
fi

# This machine's compiler answers configure's probes, so only the choices made by name are a Mac's.
configure() {
    mkdir -p "$build/include"
    (cd "$build" && ../configure --quiet --{build,host}=aarch64-apple-darwin23 \
        lt_cv_sys_max_cmd_len=65536 >/dev/null)
    make -s -C "$build" db/schema.h
    ln -sf /usr/include/{fftw3.h,sqlite3.h,samplerate.h,sndfile.h,expat*.h,yaml.h,ogg,lv2} \
        /usr/include/*/expat_config.h "$build/include"
}

no_gnu_linker_flags() {
    ! make -n -C "$build" all check-am | grep -oE -- '-Wl,(-z|--[a-z-]*|-rpath,.\$)' | sort -u | grep .
}

compile() {
    local flags
    read -ra flags < <(make -s -C "$build" print-cppflags | tr ' ' '\n' |
        grep -vE '^-I/usr/include(/[^/]*-linux-gnu)?$' | tr '\n' ' ' && echo)
    git ls-files -z 'src/*.c' 'tools/*.c' 'samples/*.c' ':!src/base/windows' ':!tools/plugin/dpf' \
        ':!tools/web' | sed -z "s|^|$top/|" | (cd "$build" && xargs -0 -P "$jobs" -n 1 \
        zig cc -target aarch64-macos -O0 -g0 "${flags[@]}" -isystem include -Wall -Werror -c -o /dev/null)
}

configure
check linker-flags no_gnu_linker_flags
check compile compile
