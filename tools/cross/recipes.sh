# How each library is built: static, and without its programs, tests and documents. Sourced by
# `libraries`. build_NAME runs in the unpacked Debian source package NAME, and installs to $prefix.
# shellcheck disable=SC2191 # braces make options

with_cmake() {
    "${cmake[@]}" -S . -B out -G Ninja -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_INSTALL_LIBDIR=lib \
        -DCMAKE_FIND_ROOT_PATH="$prefix" -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS="$CFLAGS" \
        -DBUILD_SHARED_LIBS=OFF \
        -DBUILD_TESTING=OFF "$@"
    ninja -C out -j"$jobs" install
}

with_configure() {
    ./configure --host="$host" --prefix="$prefix" --disable-shared --disable-dependency-tracking \
        --disable-maintainer-mode CFLAGS="$CFLAGS" "$@"
}

install_library() {
    install -D -m 644 -t "$prefix/lib" "$1"
    install -D -m 644 -t "$prefix/include" "$2"
}

# describe MODULE LIBS: for pkg-config, where the library does not do it.
describe() {
    mkdir -p "$prefix/lib/pkgconfig"
    printf '%s\n' "libdir=$prefix/lib" {Name,Description}": $1" "Cflags: -I$prefix/include" \
        "Version: $(sed -n '1s/.*(\([0-9.]*\).*/\1/p' debian/changelog)" "Libs: -L$prefix/lib $2" \
        >"$prefix/lib/pkgconfig/$1.pc"
}

# eve asks only for complex transforms, of lengths with small factors. So most of FFTW's codelets,
# which are nearly all of its size and build time, can go. Any length still works.
build_fftw3() {
    local scalar='[nt]1_(2|3|4|5|7|8|16)' vector='(n1|n2|t1|t2|t3)[fb]v_(2|3|4|5|6|7|8|10|12|16|20|32)'
    find dft/{scalar/codelets,simd/sse2} rdft/{scalar/r2{cf,cb,r},simd/sse2} -regextype egrep \
        -name '*_*.c' ! -regex "dft/.*/($scalar|$vector)\\.c" -delete
    sed -i -E "/codelet_/{/codelet_($scalar|$vector)\\)/!d}" dft/{scalar/codelets,simd/common}/codlist.c
    sed -i '/codelet_/d' rdft/{scalar/r2{cf,cb,r},simd/common}/codlist.c
    rm -f api/{*guru*,*r2r*,*r2c*,*c2r*,*wisdom*,f77api,execute-split-dft}.c threads/{openmp,f77api}.c
    # emscripten turns SSE into WebAssembly's own vectors, but has no cpuid and no assembler.
    sed -i 's/defined(__x86_64__)/& || defined(__wasm__)/' simd-support/sse2.c
    sed -i 's/^#  ifdef __GNUC__$/#  ifndef __wasm__/; s/^     V var;/V var = {0};/' simd-support/simd-sse2.h
    # Its own configuration would take as long as all the compiling.
    printf '#define %s\n' {FFTW_SINGLE,WITH_OUR_MALLOC,DISABLE_FORTRAN,TIME_WITH_SYS_TIME}' 1' \
        HAVE_{SSE2,THREADS,ALLOCA,SNPRINTF,MEMMOVE,UINTPTR_T,ABORT}' 1' \
        HAVE_{STDINT,STDLIB,STRING,UNISTD}_H' 1' HAVE_DECL_{SINL,COSL}' 1' \
        'SIZEOF_UNSIGNED_INT 4' 'FFTW_ENABLE_ALLOCA 1' 'FFTW_CC "cc"' 'PACKAGE "fftw"' \
        {,PACKAGE_}'VERSION "3"' >config.h
    [[ $target != wasm ]] || echo '#define USING_POSIX_THREADS 1' >>config.h
    local folder
    for folder in api kernel threads simd-support reodft dft{,/scalar{,/codelets},/simd/sse2} \
        rdft{,/scalar{,/r2{cf,cb,r}},/simd/sse2}; do
        # shellcheck disable=SC2086
        (cd "$folder" && "$cc" $CFLAGS -msse -msse2 -fno-strict-aliasing -I"$OLDPWD" -c ./*.c)
    done
    find . -name '*.o' | sort | xargs "$ar" qcs libfftw3f.a
    install_library libfftw3f.a api/fftw3.h
    describe fftw3f -lfftw3f
}

build_sqlite3() {
    local options=(-DSQLITE_OMIT_{LOAD_EXTENSION,DEPRECATED,JSON,SHARED_CACHE} -DSQLITE_DEFAULT_MEMSTATUS=0)
    [[ $target != wasm ]] || options+=(-DSQLITE_THREADSAFE=0)
    make -f Makefile.linux-gcc TOP=. BCC=cc OPTS= sqlite3.c
    # shellcheck disable=SC2086
    "$cc" $CFLAGS -O1 "${options[@]}" -c sqlite3.c
    "$ar" rcs libsqlite3.a sqlite3.o
    install_library libsqlite3.a sqlite3.h
    describe sqlite3 -lsqlite3
}

# The best converter's table is 1.4 MB, and eve does not use it.
build_libsamplerate() {
    with_cmake -DLIBSAMPLERATE_EXAMPLES=OFF -DLIBSAMPLERATE_ENABLE_SINC_BEST_CONVERTER=OFF
}

build_expat() {
    sed -i 's/^#cmakedefine XML_DTD$/& 1/' expat/expat_config.h.cmake # as Debian's patches expect
    cd expat && with_cmake -DEXPAT_{SHARED_LIBS,BUILD_{TOOLS,EXAMPLES,TESTS,DOCS}}=OFF
}

build_libyaml() {
    with_cmake
    sed -i '/^#define YAML_H$/a #define YAML_DECLARE_STATIC' "$prefix/include/yaml.h"
    describe yaml-0.1 -lyaml
}

build_cmocka() {
    sed -i 's/ SHARED / STATIC /' src/CMakeLists.txt
    with_cmake -DWITH_EXAMPLES=OFF -DPICKY_DEVELOPER=OFF
}

build_libogg() {
    with_cmake -DINSTALL_DOCS=OFF
}

build_libvorbis() {
    with_cmake
}

build_flac() {
    with_cmake -DBUILD_{CXXLIBS,PROGRAMS,EXAMPLES,DOCS}=OFF -DINSTALL_MANPAGES=OFF \
        -DWITH_{ASM,STACK_PROTECTOR,FORTIFY_SOURCE}=OFF
    sed -i '/^#define FLAC__EXPORT_H$/a #define FLAC__NO_DLL' "$prefix/include/FLAC/export.h"
}

build_opus() {
    with_configure --disable-{doc,extra-programs,intrinsics,rtcd,stack-protector} CPPFLAGS=-D_FORTIFY_SOURCE=0
    make -j"$jobs" install
}

build_lame() {
    with_configure --disable-{frontend,decoder,gtktest,analyzer-hooks}
    make -j"$jobs" -C libmp3lame install
    make -C include install
}

build_mpg123() {
    cd ports/cmake && with_cmake -DBUILD_{LIBOUT123,PROGRAMS}=OFF
}

# A browser has decoders of its own for compressed audio.
build_libsndfile() {
    local options=(-DBUILD_{PROGRAMS,EXAMPLES}=OFF -DENABLE_{CPACK,PACKAGE_CONFIG}=OFF -DINSTALL_MANPAGES=OFF)
    if [[ $target == wasm ]]; then
        with_cmake "${options[@]}" -DENABLE_{EXTERNAL_LIBS,MPEG}=OFF
        describe sndfile -lsndfile
        return
    fi
    with_cmake "${options[@]}"
    grep -q 'define HAVE_EXTERNAL_XIPH_LIBS 1' out/src/config.h
    grep -q 'define HAVE_MPEG 1' out/src/config.h
    describe sndfile "-lsndfile -lFLAC -lvorbisenc -lvorbis -lopus -logg -lmp3lame -lmpg123 -lshlwapi"
}
