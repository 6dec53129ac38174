# shellcheck shell=bash disable=SC2086,SC2128
# Helpers for every case's steps.sh. Sourced inside the scratch host, in the case's folder.

umask 022
export LC_ALL=C.UTF-8
LOG=/run/last.log
: >/etc/fstab
# Cases list these, so they start empty whatever the real machine keeps there.
for directory in /srv /var/lib/catalog-agent /var/spool/cron/crontabs; do
  [[ ! -d $directory || $PWD == $directory/* ]] || find $directory -mindepth 1 -delete
done

# Public halves only. A..E are ed25519, R is RSA; `keys` prints them by these names.
A=AAAAC3NzaC1lZDI1NTE5AAAAIBQ83CcYTwc535sd0xWTwQedmdCYphVycRFPKBZiGwpC
B=AAAAC3NzaC1lZDI1NTE5AAAAIAUhwOdqP85bavf/Tk36UxLHmber0ROJ0H50sruN5Lwh
C=AAAAC3NzaC1lZDI1NTE5AAAAIMY/ZmB8DPUqjOI7IkCQYgG0U4QBkDNR8qr32I5K1o05
D=AAAAC3NzaC1lZDI1NTE5AAAAIFKDkL3htNlFL16+HAY1NaYCrTzuk8+CCKNrKCW6c59g
E=AAAAC3NzaC1lZDI1NTE5AAAAIGFEqOSd6LjKSxwpeTb+wiFuj1JwuYnTwcArPfuuXrV1
R=AAAAB3NzaC1yc2EAAAADAQABAAABAQCYPhZxcMvlF+aRnstecAoiGFL/J0AvTinuDSvDUxDqeUCBjZN8jyVdjMezV0aSNUTh3wnrG/ZGF3lCqczQ7B6OVOb3wB+tNnX3hl3o3iRENNB0cM+wqtlqZCr8Et/hDMdiFg74KlI+LDRE/Knv2iw9YwN18tWRiLyZhgMy5WPW+2DV1coWK+wJyJTo1W6k46NHkWxMgomdYKMmu69bVNx/RXyR3i0iXfx4yAf0hTT9tpZ/1D2DGVgrxohOxWaafuDsiWSirVSZDHNIXIKrRoDjRPzxhPhnuy1eedM9LeRFKeRcLBNR1mSJWWrOcLHe3SFkjZ+7EMY1OCqyLEc3yCh/

# apply CATALOG [FLAG...]: one run. Prints its exit code; its output is left in $LOG.
# It is killed after $LIMIT seconds, and runs under the command in $WRAP if that is set.
apply() {
  local catalog=$1
  shift
  if [[ $TOOL == puppet ]]; then
    # Puppet ignores --detailed-exitcodes with --catalog, so it gets the manifest behind the catalog.
    local input=("${catalog%.*}.pp")
    [[ -e $input ]] || input=(--catalog "$catalog")
    timeout -s KILL "${LIMIT:-60}" ${WRAP:-} puppet apply --color=false --detailed-exitcodes "$@" "${input[@]}"
  else
    timeout -s KILL "${LIMIT:-60}" ${WRAP:-} $TOOL apply "$catalog" --detailed-exitcodes "$@"
  fi >"$LOG" 2>&1 </dev/null
  echo "apply $catalog${*:+ $*}: exit $?"
  cat "$LOG" >>/run/all.log
}

# said TEXT: whether the last run's output holds TEXT, in any letter case.
said() { if grep -qiF -- "$1" "$LOG"; then echo "output has '$1'"; else echo "output lacks '$1'"; fi; }

# show PATH...: kind, mode and owner, then a link's target or a file's content.
show() {
  local path
  for path; do
    if [[ -L $path ]]; then
      echo "$path: link -> $(readlink "$path")"
    elif [[ -d $path ]]; then
      stat -c '%n: directory %a %U:%G' "$path"
    elif [[ -e $path ]]; then
      echo "$(stat -c '%n: file %a %U:%G' "$path") $(jq -Rs . <"$path")"
    else
      echo "$path: absent"
    fi
  done
}

# tree DIR: `show` for everything in DIR, sorted.
tree() { find "$1" -print0 | sort -z | while IFS= read -r -d '' path; do show "$path"; done; }

# fstab: the entries of /etc/fstab, without comments, single-spaced.
fstab() { awk '!/^[ \t]*(#|$)/ { $1 = $1; print "fstab: " $0 }' /etc/fstab; }

# mounted PATH: the type of each filesystem mounted exactly there.
mounted() { echo "$1 mounted: $(findmnt -rn -o FSTYPE -M "$1" | xargs | grep . || echo no)"; }

# has_option PATH OPTION: whether the live mount carries OPTION.
has_option() { if findmnt -rn -o OPTIONS -M "$1" | tr , '\n' | grep -qx -- "$2"; then echo "$1 has $2"; else echo "$1 lacks $2"; fi; }

# keys FILE: its key lines, sorted, with blobs replaced by their names.
keys() {
  echo "keys in $1:"
  [[ -e $1 ]] || return 0
  grep -vE '^\s*(#|$)' "$1" | tr -d '\r' |
    sed "s|$A|A|; s|$B|B|; s|$C|C|; s|$D|D|; s|$E|E|; s|$R|R|; s|^|  |" | sort
}

# disk NAME: makes /srv/NAME.img, an empty ext4 filesystem whose content outlives an unmount.
disk() { truncate -s 16M "/srv/$1.img" && mkfs.ext4 -q "/srv/$1.img"; }

# account NAME: its passwd entry and groups.
account() { if getent passwd "$1"; then echo "  groups: $(id -nG "$1" | xargs -n1 | sort | xargs)"; else echo "no account $1"; fi; }

# real_key NAME: swaps key NAME for a fresh pair, here and in the case's catalogs, so `login` can use it.
real_key() {
  ssh-keygen -q -t ed25519 -N '' -f "/run/key-$1"
  local blob
  blob=$(cut -d' ' -f2 "/run/key-$1.pub")
  grep -rlF -- "${!1}" . | xargs -r sed -i "s|${!1}|$blob|g"
  printf -v "$1" %s "$blob"
}

# login USER KEYNAME: whether a real sshd, reading this host's config, lets that key in.
login() {
  mkdir -p /run/sshd
  if ssh -F none -o BatchMode=yes -o IdentitiesOnly=yes -o StrictHostKeyChecking=no -o UserKnownHostsFile=/dev/null \
    -o ProxyCommand='/usr/sbin/sshd -i' -i "/run/key-$2" "$1@localhost" true 2>/dev/null; then
    echo "login $1 with $2: accepted"
  else
    echo "login $1 with $2: refused"
  fi
}

# catalog NAME: writes NAME, inside the scratch host, from the list of YAML resources on stdin.
catalog() { { echo 'resources:'; cat; } >"$1"; }

# log [PATTERN]: the last run's output, or its lines that match, without the summary and what varies between machines.
log() {
  grep -vE '^(Applied|Dry run of|Interrupted run of) ' "$LOG" | grep -E -- "${1:-}" |
    sed -E "s|$PWD/||g; s|\.catalog-agent-[^ ']*\.tmp|STAGED|g; s|[0-9-]{10}T[0-9:.]{12}Z|TIME|g; s|/dev/loop[0-9]+|LOOP|g"
}

# predicts CATALOG [FLAG...]: a dry run and then a real one, which must take the same steps in the same order.
predicts() {
  apply "$@" --noop
  log | sed 's/ (noop)$//' >/run/predicted
  apply "$@"
  log | diff /run/predicted - && echo 'the dry run was right'
}

# await COMMAND...: waits until it succeeds, for at most 30 s.
await() {
  local _
  for _ in {1..600}; do
    "$@" >/dev/null 2>&1 && return
    sleep 0.05
  done
  echo "gave up waiting for: $*"
}

# stand_in NAME: puts the script on stdin first in the PATH, under that name.
stand_in() { mkdir -p /run/bin && { echo '#!/bin/bash'; cat; } >"/run/bin/$1" && chmod +x "/run/bin/$1" && PATH=/run/bin:$PATH; }

# deb NAME VERSION [CONTROL-LINE...]: builds a package into /srv/repo. A postinst may be left in /run/postinst.
deb() {
  local root=/run/deb/$1-$2
  mkdir -p "$root"/{DEBIAN,etc} /srv/repo
  printf '%s\n' "Package: $1" "Version: $2" 'Architecture: all' 'Maintainer: none' "${@:3}" 'Description: test' >"$root/DEBIAN/control"
  echo "stock $2" >"$root/etc/$1.conf"
  echo "/etc/$1.conf" >"$root/DEBIAN/conffiles"
  [[ ! -e /run/postinst ]] || { install /run/postinst "$root/DEBIAN/postinst" && rm /run/postinst; }
  dpkg-deb -Znone -b "$root" "/srv/repo/$1_$2.deb" >/dev/null
}

# publish: makes /srv/repo apt's only source.
publish() {
  local file
  for file in /srv/repo/*.deb; do
    dpkg-deb -f "$file"
    printf 'Filename: ./%s\nSize: %s\nSHA256: %s\n\n' "${file##*/}" "$(stat -c %s "$file")" "$(sha256sum <"$file" | cut -c-64)"
  done >/srv/repo/Packages
  rm -rf /etc/apt/sources.list.d/* /var/lib/apt/lists/*
  echo 'deb [trusted=yes] file:/srv/repo ./' >/etc/apt/sources.list
  apt-get -qq update 2>/dev/null
}

# installed NAME...: dpkg's word on each package.
installed() {
  local name
  for name; do echo "$name: $(dpkg-query -W -f '${db:Status-Abbrev}${Version}' "$name" 2>/dev/null || echo unknown)"; done
}
