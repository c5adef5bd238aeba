# EVE_SYSTEM: the flags and libraries that differ between systems.
AC_DEFUN([EVE_SYSTEM], [
  # The ways between the installed folders, which hold when the whole install is moved.
  EVE_RELATIVE([LIBRARY_TO_DATA], [$libdir], [$datadir/eve])
  EVE_RELATIVE([BIN_TO_LIBRARY], [$bindir], [$libdir])
  THREAD_FLAGS=-pthread
  AS_CASE([$host_os],
    [mingw*], [EVE_WINDOWS],
    [darwin*], [SYSTEM_CPPFLAGS=-D_DARWIN_C_SOURCE; EVE_POSIX_LIBRARIES],
    [emscripten], [THREAD_FLAGS=],
    [EVE_POSIX_LIBRARIES
     MOVABLE_LDFLAGS="-Wl,-rpath,'\$\$ORIGIN/$BIN_TO_LIBRARY'"
     NODELETE_LDFLAGS=-Wl,-z,nodelete])
  AM_CONDITIONAL([WINDOWS], [test "${host_os#mingw}" != "$host_os"])
  # Apple's linker has no --wrap, and on Windows it would reach into the static libraries too.
  AM_CONDITIONAL([CAN_WRAP], [test -n "$NODELETE_LDFLAGS"])
  AM_CONDITIONAL([WASM], [test "$host_os" = emscripten])
  AM_CONDITIONAL([MACOS], [test "${host_os#darwin}" != "$host_os"])
  m4_foreach_w([name], [THREAD_FLAGS SYSTEM_CPPFLAGS SYSTEM_CFLAGS SYSTEM_LIBS MOVABLE_LDFLAGS
    NODELETE_LDFLAGS], [AC_SUBST(name)])
])

AC_DEFUN([EVE_POSIX_LIBRARIES], [
  eve_libs=$LIBS LIBS=
  AC_SEARCH_LIBS([dladdr], [dl])
  AC_SEARCH_LIBS([iconv_open], [iconv])
  SYSTEM_LIBS=$LIBS LIBS=$eve_libs
])

# gcc keeps AVX registers on a stack that it cannot align here, and checks formats against
# Microsoft's printf although it links its own. The DLL is installed with the programs.
AC_DEFUN([EVE_WINDOWS], [
  SYSTEM_CPPFLAGS="-DEVE_API='__attribute__((dllexport))' -D__USE_MINGW_ANSI_STDIO=1"
  SYSTEM_CPPFLAGS="$SYSTEM_CPPFLAGS -D_FILE_OFFSET_BITS=64"
  SYSTEM_CFLAGS="-Wa,-muse-unaligned-vector-move -Wno-format"
  EVE_RELATIVE([LIBRARY_TO_DATA], [$bindir], [$datadir/eve])
])

# EVE_RELATIVE(VARIABLE, from folder, to folder)
AC_DEFUN([EVE_RELATIVE], [
  $1=$(
    test "$prefix" != NONE || prefix=$ac_default_prefix
    test "$exec_prefix" != NONE || exec_prefix=$prefix
    from="$2" to="$3" up=
    for pass in 1 2 3; do eval "from=\"$from\" to=\"$to\""; done
    from=${from%/} to=${to%/}/
    while test -n "$from" && test "${to#"$from"/}" = "$to"; do
      case $from in (*/*) from=${from%/*} ;; (*) from= ;; esac
      up=../$up
    done
    way=$up${to#"$from"/}
    way=${way%/}
    echo "${way:-.}")
  AC_SUBST([$1])
])
