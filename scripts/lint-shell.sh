#!/usr/bin/env bash
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
mapfile -t scripts < <(git ls-files --cached --others --exclude-standard '*.sh' ':!*/steps.sh')
shellcheck .ci/run test/conformance/{other-root,run,scratch-host} test/roles/{compare,lib/*} packaging/deb/{post,pre}* "${scripts[@]}"
# Cases are fragments that use the prelude's variables, and spell awkward text on purpose.
shellcheck --shell=bash --severity=error test/{cases/*,debian13/cases,package,server}/*/steps.sh
