# One non-recursive build. Each folder lists its own files in its local.am.
ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -D_XOPEN_SOURCE=700 $(SYSTEM_CPPFLAGS) -I$(srcdir)/src -I$(srcdir)/tools -I$(srcdir)/tests \
	-DEVE_DATA_FOLDER='"$(pkgdatadir)"' \
	-DEVE_LIBRARY_TO_DATA='"$(LIBRARY_TO_DATA)"' \
	$(FFTW_CFLAGS) $(SQLITE_CFLAGS) $(SAMPLERATE_CFLAGS) $(SNDFILE_CFLAGS) $(EXPAT_CFLAGS) \
	$(YAML_CFLAGS) $(OGG_CFLAGS) $(CAIRO_CFLAGS) $(LV2_CFLAGS) $(LILV_CFLAGS) $(CMOCKA_CFLAGS) \
	$(DPF_CFLAGS)
# Contraction stays off so that a loop's vector body and its scalar tail round alike, which is
# what makes the output independent of the block size.
AM_CFLAGS = -std=c11 $(THREAD_FLAGS) -fvisibility=hidden -ftree-vectorize -ffp-contract=off \
	-fno-math-errno -fno-trapping-math -Wall -Wextra $(SYSTEM_CFLAGS) $(ASSERT_CFLAGS)
AM_LDFLAGS = $(MOVABLE_LDFLAGS)

bin_PROGRAMS =
noinst_PROGRAMS =
check_PROGRAMS =
EXTRA_PROGRAMS =
noinst_LTLIBRARIES =
check_LTLIBRARIES =
nobase_dist_doc_DATA = README.md
BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST = bootstrap

include src/local.am
include db/local.am
include tools/local.am
include samples/local.am
include tests/local.am
include bench/local.am
include docs/local.am
include man/local.am

# For the static checks of .ci/run.
.PHONY: print-cppflags
print-cppflags:
	@echo -std=c11 -I. $(AM_CPPFLAGS)

.PHONY: print-unit-tests
print-unit-tests:
	@echo $(UNIT_TESTS)
