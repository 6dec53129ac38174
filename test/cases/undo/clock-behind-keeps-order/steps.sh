# The clock goes back a year between runs. The latest run's copies stay, come first, and are what an undo puts back.
cat >/run/behind.cjs <<'END'
const Real = Date, now = () => Real.now() - 365 * 864e5;
globalThis.Date = class extends Real { constructor(...given) { super(...(given.length ? given : [now()])); } static now = now; };
END
set_to() { catalog site.yaml <<<"- { type: file, title: /srv/f, parameters: { content: $1 } }"; apply site.yaml --backup-versions 2 >/dev/null; }
printf zero >/srv/f; set_to one; set_to two
export NODE_OPTIONS='--require /run/behind.cjs'
$TOOL status --max-age 1h >/dev/null; echo "status: exit $?"
set_to three
$TOOL status --max-age 1h >/dev/null; echo "status: exit $?"
for version in 1 2; do $TOOL restore /srv/f --version $version --to /srv/v$version >/dev/null; done
undo; show /srv/{v1,v2,f}
