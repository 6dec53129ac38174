# The commands and interfaces other than a plain apply.
# shellcheck shell=bash disable=SC2016,SC2046,SC2086,SC2317
WORKLOADS+=(plugin:200 inspect:2000 history:20 undo:500 undo_copy:200 resource:200 watch:1000 watch_tree:2000 api:1000 repo:500)

w_plugin() {
  cat >plugin.mjs <<'END'
import { defineProvider } from 'catalog-agent';
const lines = (host) => host.readFile('/srv/env')?.split('\n').filter(Boolean) ?? [];
export default defineProvider({
  type: 'variable', summary: 'A variable.', properties: { value: { type: 'word', doc: 'Its value.' } },
  files: () => ['/srv/env'],
  get({ name }, host) { const line = lines(host).find((each) => each.startsWith(`${name}=`)); return line && { value: line.slice(name.length + 1) }; },
  set: ({ name, value }, host) => [{ write: '/srv/env', content: `${[...lines(host), `${name}=${value}`].join('\n')}\n` }],
});
END
  each '  - { type: variable, title: V@, parameters: { value: x } }' | resources
  three --plugin plugin.mjs; check lines "$(wc -l </srv/env)" "$N"
}

w_inspect() {
  { echo '  - { type: file, title: /srv/d, parameters: { ensure: directory } }'
    echo '  - { type: exec, title: /bin/true, parameters: { refreshonly: true } }'
    each '  - { type: file, title: /srv/d/f@, parameters: { content: x, owner: root, notify: "Exec[/bin/true]" } }'; } | resources
  for command in validate compile graph; do measure $command 0 $AGENT $command site.yaml; done
  three; check files "$(files /srv)" "$N"
}

# N runs, each of which changed 200 files.
w_history() {
  each '  - { type: file, title: /srv/f@, parameters: { ensure: file } }' 200 | resources
  apply first 2
  local journals=/var/lib/catalog-agent/journal first run
  first=$(echo $journals/*)
  for ((run = 2; run <= N; run++)); do cp -p "$first" $journals/$run.jsonl; done
  measure history 0 $AGENT history; check runs "$(grep -c 'apply site.yaml' /run/out)" "$N"
  measure 'history 1' 0 $AGENT history 1; measure status 0 $AGENT status; measure 'undo --noop' 0 $AGENT undo --noop
}

w_undo() {
  each 'echo old >/srv/f@' | sh
  each '  - { type: file, title: /srv/f@, parameters: { content: "new\n" } }' | resources
  apply first 2; measure 'undo --noop' 0 $AGENT undo --noop; measure undo 0 $AGENT undo
  check files "$(cat /srv/f* | grep -c old)" "$N"
}

w_undo_copy() {
  make_tree /srv/from
  echo '  - { type: file, title: /srv/to, parameters: { ensure: directory, source: /srv/from, recurse: true } }' | resources
  apply first 2; measure 'undo --noop' 0 $AGENT undo --noop; measure undo 0 $AGENT undo
  check files "$(files /srv)" "$N"
}

w_resource() {
  plain_accounts; each '@ip n@.example.test' >>/etc/hosts
  for type in user group host; do measure "resource $type" 0 $AGENT resource $type; done
}

# Starts a watcher on a converged host, has it make ten repairs, and reads its use of CPU from the kernel.
watcher() {
  local victim=$1 pid tick before=0 round
  apply first 2
  $AGENT watch site.yaml >/run/out 2>&1 &
  pid=$!
  await() { for _ in {1..2400}; do "$@" && return; sleep 0.05; done; echo "bad|gave up waiting for $*"; }
  right() { [[ $(stat -c %U "$victim") == root ]]; }
  used() {
    sleep 1; tick=$(awk '{ print $14 + $15 + $16 + $17 }' /proc/$pid/stat)
    echo "row|$1|$((tick - before))e-2|0|$(awk '/VmHWM/ { print $2 }' /proc/$pid/status)"; before=$tick
  }
  await grep -q ^Applied /run/out; used start-up
  for round in {1..10}; do victim=${1/@/$round}; chown nobody "$victim"; await right; sleep 0.2; done; used 'ten repairs'
  kill $pid; wait $pid
}

w_watch() { each '  - { type: file, title: /srv/f@, parameters: { content: x, owner: root } }' | resources; watcher /srv/f@; }

w_watch_tree() {
  make_tree /srv/tree; chown nobody /srv/tree
  echo '  - { type: file, title: /srv/tree, parameters: { ensure: directory, owner: root, recurse: true } }' | resources
  watcher /srv/tree/d0/f@.log
}

w_api() {
  cat >program.mjs <<'END'
const [library, n, runs, mode] = process.argv.slice(2);
const { apply } = await import(library);
const resources = Array.from({ length: n }, (_, i) => ({ type: 'file', title: `/srv/f${i}`, parameters: { content: 'x' } }));
for (let i = 0; i < runs; i++) process.exitCode = { unchanged: 0, changed: 2 }[(await apply({ resources }, { noop: mode === 'noop' })).status] ?? 4;
END
  local library
  library=$(dirname "$(readlink -f "$(command -v "${AGENT##* }" || echo "${AGENT##* }")")")/index.js
  measure dry 2 node program.mjs "$library" "$N" 1 noop; measure first 2 node program.mjs "$library" "$N" 1
  measure unchanged 0 node program.mjs "$library" "$N" 1; measure 'ten unchanged' 0 node program.mjs "$library" "$N" 10
  check files "$(files /srv)" "$N"
}

w_repo() {
  make_tree /srv/site/files
  echo '  - { type: file, title: /srv/to, parameters: { ensure: directory, source: files, recurse: true } }' | resources
  mv site.yaml /srv/site; commit_all /srv/site
  three --repo file:///srv/site; check files "$(files /srv/to)" "$N"
}
