# What workloads are written with. A workload is a function w_NAME, which runs on a scratch host and finds its size in $N.
# shellcheck shell=bash disable=SC2016,SC2086

# measure STEP EXIT-CODE COMMAND...
measure() {
  local step=$1 wanted=$2 status user system kib
  shift 2
  (ulimit -t "${CPU_LIMIT:-60}" && exec /usr/bin/time -o /run/time -f '%U %S %M' timeout -s KILL 400 "$@") >/run/out 2>&1 </dev/null
  status=$?
  read -r user system kib < <(tail -n1 /run/time)
  echo "row|$step|$user|$system|$kib"
  ((status == wanted)) || { echo "bad|$step exited $status, not $wanted"; tail -n3 /run/out | cut -c-200 >&2; }
}
apply() { measure "$1" "$2" $AGENT apply site.yaml --detailed-exitcodes "${@:3}"; }
# The dry run comes first, so that it has the whole change to predict.
three() { apply dry 2 --noop "$@"; apply first 2 "$@"; apply unchanged 0 "$@"; }
check() { [[ $2 == "$3" ]] || echo "bad|$1 is $2, not $3"; }
# each TEXT [COUNT]: TEXT for 1 to COUNT, with @ for the number, @- for the one before, and @ip for an address.
each() {
  TEXT=$1 awk -v n="${2:-$N}" 'BEGIN { for (i = 1; i <= n; i++) { s = ENVIRON["TEXT"]
    gsub(/@ip/, "10." int(i / 62500) "." int(i / 250) % 250 "." i % 250 + 1, s); gsub(/@-/, i - 1, s); gsub(/@/, i, s); print s } }'
}
resources() { { echo 'resources:'; cat; } >site.yaml; }
# make_tree DIR: N files of 200 bytes, 50 to a directory.
make_tree() {
  node -e 'const fs = require("fs"), [root, n] = process.argv.slice(1);
    for (let i = 0; i < n; i++) { const dir = `${root}/d${Math.floor(i / 50)}`;
      if (i % 50 === 0) fs.mkdirSync(dir, { recursive: true });
      fs.writeFileSync(`${dir}/f${i}.log`, `${i}\n`.padStart(200, "x")); }' "$1" "$N"
}
# with_keys: replaces KEY on each line by a public key of that line's own.
with_keys() {
  node -e 'const head = Buffer.from("AAAAC3NzaC1lZDI1NTE5AAAAIA==", "base64");
    const key = (i) => Buffer.concat([head, require("crypto").createHash("sha256").update(`${i}`).digest()]).toString("base64");
    process.stdout.write(require("fs").readFileSync(0, "utf8").split("\n").map((line, i) => line.replace("KEY", key(i))).join("\n"))'
}
# Accounts without useradd, for workloads that are about something else.
plain_accounts() {
  seq "$N" | awk '{ u = "u" $1; id = 20000 + $1; print u ":x:" id ":" id "::/home/" u ":/bin/sh" >>"/etc/passwd"
    print u ":*:19000::::::" >>"/etc/shadow"; print u ":x:" id ":" >>"/etc/group"; print u ":!::" >>"/etc/gshadow" }'
}
files() { find "$1" -type f "${@:2}" | wc -l; }
commit_all() {
  git init -q -b main "$1" && git -C "$1" add . && git -C "$1" -c user.name=bench -c user.email=bench@example.test commit -qm all
}
