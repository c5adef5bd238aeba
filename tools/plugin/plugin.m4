# EVE_PLUGINS: what the plug-ins need. Call it after the checks for FFTW and the C++ compiler.
AC_DEFUN([EVE_PLUGINS], [EVE_PRIVATE_FFTW
EVE_DPF])

# A host may give its FFTW threads, or clean it up, so the plug-ins carry their own. The linker
# takes the archives from a folder that holds nothing else and comes first.
AC_DEFUN([EVE_PRIVATE_FFTW], [
  AC_MSG_CHECKING([for an FFTW that a plug-in can hold])
  eve_folder=`pwd`/tools/plugin/fftw
  eve_libdir=`$PKG_CONFIG --variable=libdir fftw3f`
  AS_MKDIR_P(["$eve_folder"])
  for eve_archive in libfftw3f.a libfftw3f_threads.a; do
    rm -f "$eve_folder/$eve_archive"
    test ! -f "$eve_libdir/$eve_archive" || ln -s "$eve_libdir/$eve_archive" "$eve_folder"
  done
  eve_flags=$CFLAGS eve_libs=$LIBS eve_private=no
  CFLAGS="-fPIC -shared $FFTW_CFLAGS" LIBS="-L$eve_folder $FFTW_LIBS -lm"
  AS_IF([test -f "$eve_folder/libfftw3f.a"],
    [AC_LINK_IFELSE(
      [AC_LANG_PROGRAM([#include <fftw3.h>], [return !fftwf_plan_dft_1d(8, 0, 0, 1, 0);])],
      [eve_private=yes
       AC_SUBST([PRIVATE_FFTW_LDFLAGS], ["-L$eve_folder"])])])
  CFLAGS=$eve_flags LIBS=$eve_libs
  AC_MSG_RESULT([$eve_private])
  AS_IF([test $eve_private = no && test "$with_lv2" = yes],
    [AC_MSG_WARN([no position-independent libfftw3f.a: plug-ins will share FFTW with their host])])
])

# DPF comes as source. Its window is drawn with OpenGL, which needs no further library on Windows.
AC_DEFUN([EVE_DPF], [
  AC_ARG_WITH([dpf],
    [AS_HELP_STRING([--with-dpf=FOLDER], [DPF's source, for VST3 and CLAP (/usr/share/dpf)])],
    [], [with_dpf=check])
  AS_CASE([$with_dpf], [yes | no | check], [DPF=/usr/share/dpf], [DPF=$with_dpf])
  eve_dpf=no
  AS_IF([test "$with_dpf" != no && test -f "$DPF/distrho/src/DistrhoPluginCLAP.cpp" &&
         $CXX --version >/dev/null 2>&1],
    [AS_CASE([$host_os],
      [mingw*], [eve_dpf=yes DPF_SYSTEM=win DPF_LIBS="-static -lopengl32 -lgdi32 -lcomdlg32"],
      [linux*], [AS_IF([$PKG_CONFIG --exists gl x11],
        [eve_dpf=yes DPF_SYSTEM=linux DPF_LIBS="`$PKG_CONFIG --libs gl x11` -ldl"
         DPF_CFLAGS="`$PKG_CONFIG --cflags gl x11` -DHAVE_X11"])])])
  AS_IF([test $eve_dpf = yes],
    [DPF_CFLAGS="$DPF_CFLAGS -isystem $DPF/distrho -isystem $DPF/dgl"],
    [AS_CASE([$with_dpf], [no | check], [],
      [AC_MSG_ERROR([--with-dpf needs DPF, a C++ compiler, OpenGL and X11;
on Debian, install dpf-source g++ libgl-dev libx11-dev])])])
  AC_SUBST([DPF])
  AC_SUBST([DPF_CFLAGS])
  AC_SUBST([DPF_LIBS])
  AC_SUBST([DPF_SYSTEM])
  AC_SUBST([DPF_CPU], [$host_cpu])
  AM_CONDITIONAL([HAVE_DPF], [test $eve_dpf = yes])
  AM_CONDITIONAL([DPF_WINDOWS], [test "$DPF_SYSTEM" = win])
  eve_summary="$eve_summary
  the VST3 and CLAP plug-in (dpf): $eve_dpf"
])
