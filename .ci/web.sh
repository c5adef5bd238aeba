#!/bin/bash
# The web page: its build, its static checks, and its tests in Chromium.
set -euo pipefail
cd "$(dirname "$0")/.."
./bootstrap packages chromium sox
./bootstrap web

tools=tools/web/node_modules/.bin
mapfile -t scripts < <(git ls-files '*.ts' '*.js' '*.mjs')
$tools/tsc -p tools/web
$tools/eslint --config tools/web/eslint.config.js --max-warnings 0 "${scripts[@]}"
$tools/prettier --config tools/web/.prettierrc --log-level warn --check "${scripts[@]}" tools/web/page

mkdir -p build-web
status=0
node --test --test-reporter=tap tests/tools/web/page.test.mjs | tee build-web/page.log || status=$?
# In automake's form, which .ci/run counts.
sed -n 's/^ *ok .*/:test-result: PASS/p; s/^ *not ok .*/:test-result: FAIL/p' build-web/page.log >build-web/page.trs
exit $status
