AC_PREREQ([2.69])
AC_INIT([eve], [1.1.0])
AC_CONFIG_SRCDIR([src/eve.h])
AC_CONFIG_AUX_DIR([scaffold])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])
m4_include([src/base/system.m4])
m4_include([tools/plugin/plugin.m4])

: "${CFLAGS=-g -O2}"
AC_PROG_CC
AC_SYS_LARGEFILE
AM_PROG_AR
LT_INIT([disable-static])
m4_define([_LT_LANG_CXX_enabled])dnl The one C++ file is built without libtool.
AC_PROG_CXX
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR

EVE_SYSTEM

PKG_CHECK_MODULES([FFTW], [fftw3f >= 3.3.6])
PKG_CHECK_MODULES([SQLITE], [sqlite3 >= 3.31])
PKG_CHECK_MODULES([SAMPLERATE], [samplerate])
PKG_CHECK_MODULES([SNDFILE], [sndfile >= 1.0.28])
eve_libs=$LIBS LIBS="$FFTW_LIBS $THREAD_FLAGS -lm"
AC_SEARCH_LIBS([fftwf_make_planner_thread_safe], [fftw3f_threads], [],
  [AC_MSG_ERROR([libfftw3f_threads is missing; on Debian, install libfftw3-dev])])
AS_CASE([$LIBS], [-lfftw3f_threads*], [FFTW_LIBS="-lfftw3f_threads $FFTW_LIBS"])
LIBS=$eve_libs

AC_ARG_ENABLE([assertions], [AS_HELP_STRING([--enable-assertions], [check inner invariants])])
AS_IF([test "$enable_assertions" != yes], [AC_SUBST([ASSERT_CFLAGS], [-DNDEBUG])])

# EVE_OPTIONAL(VARIABLE, name, pkg-config module, what it is for)
# Used when found; --with-name insists on it and --without-name leaves it out.
AC_DEFUN([EVE_OPTIONAL], [
  AC_ARG_WITH([$2], [AS_HELP_STRING([--without-$2], [leave out $4])], [], [with_$2=check])
  AS_IF([test "$with_$2" != no],
    [PKG_CHECK_MODULES([$1], [$3],
      [with_$2=yes
       AC_DEFINE([HAVE_$1], [1], [Define to build $4.])],
      [AS_IF([test "$with_$2" = yes], [AC_MSG_ERROR([--with-$2 needs $3])])
       with_$2=no])])
  AS_IF([test "$with_$2" = no], [LEFT_OUT="$LEFT_OUT $2"])
  AM_CONDITIONAL([HAVE_$1], [test "$with_$2" = yes])
  eve_summary="$eve_summary
  $4 ($2): $with_$2"
])
AC_SUBST([LEFT_OUT])
EVE_OPTIONAL([CAIRO], [cairo], [cairo], [pictures])
EVE_OPTIONAL([EXPAT], [expat], [expat], [the .vsqx reader])
EVE_OPTIONAL([YAML], [yaml], [yaml-0.1], [the .ustx reader])
EVE_OPTIONAL([OGG], [ogg], [ogg], [the tags of Ogg files])
EVE_OPTIONAL([LV2], [lv2], [lv2], [the plug-in])
EVE_OPTIONAL([LILV], [lilv], [lilv-0], [the test host of the plug-in])
EVE_OPTIONAL([CMOCKA], [cmocka], [cmocka], [the unit tests])
EVE_PLUGINS

AC_CONFIG_FILES([Makefile src/eve.pc])
AC_OUTPUT
AC_MSG_NOTICE([eve $PACKAGE_VERSION will be built with:$eve_summary])
