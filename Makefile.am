# One non-recursive build. Each part lists its own files in an included .am file.
ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -D_XOPEN_SOURCE=700 -I$(srcdir)/src -I$(srcdir)/tools -I$(srcdir)/tests \
	-DEVE_INSTALLED_DB='"$(pkgdatadir)/exemplars.db"' \
	$(FFTW_CFLAGS) $(SQLITE_CFLAGS) $(SAMPLERATE_CFLAGS) $(SNDFILE_CFLAGS) $(EXPAT_CFLAGS) \
	$(YAML_CFLAGS) $(CAIRO_CFLAGS) $(LV2_CFLAGS) $(LILV_CFLAGS) $(CMOCKA_CFLAGS)
# Contraction stays off so that a loop's vector body and its scalar tail round alike, which is
# what makes the output independent of the block size.
AM_CFLAGS = -std=c11 -pthread -fvisibility=hidden -ftree-vectorize -ffp-contract=off \
	-fno-math-errno -fno-trapping-math -Wall -Wextra

bin_PROGRAMS =
noinst_PROGRAMS =
check_PROGRAMS =
EXTRA_PROGRAMS =
noinst_LTLIBRARIES = src/libcore.la tools/libcommon.la
check_LTLIBRARIES =
dist_man_MANS =
nobase_dist_doc_DATA =
BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST = bootstrap
TESTS =

# libcore is libeve with its inner functions reachable, for the unit tests.
src_libcore_la_SOURCES =
src_libcore_la_LIBADD = $(FFTW_LIBS) $(SQLITE_LIBS) $(SAMPLERATE_LIBS) $(EXPAT_LIBS) $(YAML_LIBS) -lm
lib_LTLIBRARIES = src/libeve.la
src_libeve_la_SOURCES =
src_libeve_la_LIBADD = src/libcore.la
# nodelete: FFTW keeps the planner lock that we install, so a host must not unload it.
src_libeve_la_LDFLAGS = -version-info 0:0:0 -no-undefined -Wl,-z,nodelete
include_HEADERS = src/eve.h
pkgconfig_DATA = src/eve.pc

tools_libcommon_la_SOURCES =
tools_libcommon_la_LIBADD = $(SNDFILE_LIBS) -lm
TOOL_LIBS = tools/libcommon.la src/libeve.la

# A program with no _LDADD of its own is a unit test.
LDADD = tests/libsupport.la src/libcore.la $(CMOCKA_LIBS)

include tests/local.am
include src/core.am
include src/analysis/pitch.am
include src/analysis/excitation.am
include src/control/local.am
include src/store/local.am
include src/models/parametric.am
include src/models/instrument.am
include tools/morph.am
include tools/lv2/local.am
include samples/local.am
include bench/local.am

# For the static checks of .ci/run.
.PHONY: print-cppflags
print-cppflags:
	@echo -std=c11 -I. $(AM_CPPFLAGS)
