# Files, trees and mounts.
# shellcheck shell=bash disable=SC2016,SC2028,SC2046,SC2086
WORKLOADS+=(empty:1 concat:500 copy:2000 chown:2000 purge:2000 tidy:2000 tidy_nobackup:2000 overwrite:500 managed_tree:500 web:100
  mounts:50 mount_files:50)

w_empty() { echo '  - { type: file, title: /srv/a, parameters: { content: a } }' | resources; three; }

w_concat() {
  { echo '  - { type: concat_file, title: /srv/conf }'
    each '  - { type: concat_fragment, title: f@, parameters: { target: /srv/conf, order: "@", content: "line @\n" } }'; } | resources
  three; check lines "$(wc -l </srv/conf)" "$N"
}

w_copy() {
  make_tree /srv/from
  echo '  - { type: file, title: /srv/to, parameters: { ensure: directory, source: /srv/from, recurse: true } }' | resources
  three; diff -rq /srv/from /srv/to >/dev/null; check 'diff -r' $? 0
  measure '(cp -r)' 0 cp -r /srv/from /srv/plain; measure '(diff -r)' 0 diff -r /srv/from /srv/plain
}

w_chown() {
  make_tree /srv/tree
  echo '  - { type: file, title: /srv/tree, parameters: { ensure: directory, owner: nobody, group: nogroup, recurse: true } }' | resources
  three; check files "$(files /srv/tree -user nobody)" "$N"
  measure undo 0 $AGENT undo; check 'files after undo' "$(files /srv/tree -user root)" "$N"
  measure '(chown -R)' 0 chown -R nobody: /srv/tree
}

w_purge() {
  make_tree /srv/tree; cp -r /srv/tree /srv/plain
  echo '  - { type: file, title: /srv/tree, parameters: { ensure: directory, recurse: true, purge: true, force: true } }' | resources
  three; check files "$(files /srv/tree)" 0
  measure '(rm -r)' 0 rm -r /srv/plain
}

w_tidy() {
  make_tree /srv/tree; cp -r /srv/tree /srv/plain
  echo "  - { type: tidy, title: /srv/tree, parameters: { recurse: true, matches: '*[02468].log'${1:-} } }" | resources
  three; check files "$(files /srv/tree)" $((N / 2))
  measure '(find -delete)' 0 find /srv/plain -name '*[02468].log' -delete
}

w_tidy_nobackup() { w_tidy ', backup: false'; }

# Overwrites N files twice, and then one of them, with the store that those runs have filled.
w_overwrite() {
  each 'echo old >/srv/f@' | sh
  each '  - { type: file, title: /srv/f@, parameters: { content: "new\n" } }' | resources
  three; check files "$(cat /srv/f* | grep -c new)" "$N"
  sed -i s/new/newer/ site.yaml; apply second 2
  echo '  - { type: file, title: /srv/f1, parameters: { content: "newest\n" } }' | resources; apply 'one file, full store' 2
  measure 'restore --list' 0 $AGENT restore --list; measure restore 0 $AGENT restore /srv/f1
}

# Many purged directories, each with a declared file.
w_managed_tree() {
  each '  - { type: file, title: /srv/d@, parameters: { ensure: directory, recurse: true, purge: true, mode: "0644" } }
  - { type: file, title: /srv/d@/f, parameters: { content: "@" } }' | resources
  three; check files "$(files /srv)" "$N"
}

w_web() {
  unset http_proxy HTTP_PROXY
  node -e 'require("http").createServer((_, response) => response.writeHead(200, { etag: "1" }).end("served\n"))
    .listen(8000, "127.0.0.1", () => require("fs").writeFileSync("up", ""))' &
  local server=$!
  for _ in {1..600}; do [[ -e up ]] || sleep 0.05; done
  each '  - { type: file, title: /srv/f@, parameters: { source: "http://127.0.0.1:8000/f@" } }' | resources
  three; check files "$(cat /srv/f* | grep -c served)" "$N"
  kill $server
}

w_mounts() {
  each '  - { type: mount, title: /srv/m@, parameters: { ensure: mounted, device: tmpfs, fstype: tmpfs, options: size=1m } }' | resources
  three; check mounts "$(grep -c ' /srv/m' /proc/mounts)" "$N"
  measure undo 0 $AGENT undo; check 'mounts after undo' "$(grep -c ' /srv/m' /proc/mounts)" 0
  each 'tmpfs /srv/m@ tmpfs size=1m,X-mount.mkdir 0 0' >/etc/fstab; measure '(mount -a)' 0 mount -a
  check 'mounts after mount -a' "$(grep -c ' /srv/m' /proc/mounts)" "$N"
}

# A fixed catalog of 1,000 files, on a host with many mounts that it does not manage, as a container host has.
w_mount_files() {
  each 'tmpfs /run/m@ tmpfs size=1m,X-mount.mkdir 0 0' >table; mount -a -T table
  each '  - { type: file, title: /srv/f@, parameters: { content: "@" } }' 1000 | resources
  three; check files "$(files /srv)" 1000
}
