# shellcheck shell=bash disable=SC2086
# Helpers for the routes in routes.ts, on top of the cases' prelude. They expect CATALOG, PLUGINS and VARIABLES.

OUTPUT=/run/output.log
: >$OUTPUT

# keep_output: adds the last output and the reports to what is searched for secrets.
keep_output() { cat "$LOG" /run/report.* /var/lib/catalog-agent/last_run_* >>$OUTPUT 2>/dev/null; }

# logged COMMAND...: runs it with its output in $LOG, and prints its exit code.
logged() {
  "$@" >"$LOG" 2>&1
  echo "exit $?"
  keep_output
}

agent() { timeout -s KILL 120 $TOOL "$@"; }

# with_site ARGUMENT...: the agent, with the journey's plug-ins, and its variables on a pipe.
with_site() { agent "$@" "${PLUGINS[@]/#/--plugin=}" --vars - <<<"$VARIABLES"; }

# through_api OPTIONS_JSON: prints the status of one run.
through_api() {
  timeout -s KILL 120 node /run/journey/api.mjs "$CATALOG" "$1" "${PLUGINS[@]}" <<<"$VARIABLES" >"$LOG" 2>&1
  tail -n 1 "$LOG" | jq -r .status
  keep_output
}

start_watcher() {
  $TOOL watch "$CATALOG" "$@" "${PLUGINS[@]/#/--plugin=}" --vars - <<<"$VARIABLES" >"$LOG" 2>&1 &
  WATCHER=$!
  await sh -c "grep -q ^Applied $LOG || ! kill -0 $WATCHER"
}

has_reported_repair() { [[ $(grep ^Applied "$LOG" | sed 1d) ]]; }

# missing TEXT...: those that the last output lacks.
missing() {
  local text
  for text; do grep -qF -- "$text" "$LOG" || echo "the output lacks $text"; done
}

# look COMMAND: its output on one line. What is not there shows as nothing.
look() { (eval "$1") 2>/dev/null | tr -s '[:space:]' '\n' | paste -sd ' ' | sed 's/^ //'; }

shows() { [[ $(look "$1") == "$2" ]]; }

# footprint: changes whenever anything on the root filesystem, beneath /srv or in the mount table does.
# A temporary file that is removed again, as apt makes them, does not count. Nor does a disk image, which the
# kernel writes in its own time; its files are beneath /srv.
footprint() { { find /run/written /srv ! -path /run/written/tmp ! -name '*.img' -printf '%p %C@\n' | sort; cat /proc/self/mountinfo; } 2>&1; }
