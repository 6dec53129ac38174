# shellcheck shell=bash
# What the generated comparisons with Puppet look at. Sourced by the prelude.

# settle CATALOG: applies it, a second time if the first run failed, and says whether the last run succeeded.
settle() {
  if [[ $(apply "$1") == *[02] || $(apply "$1") == *[02] ]]; then echo "$1: settled"; else echo "$1: failed"; fi
  cat "$LOG" >&2
}

# entries LABEL FILE: its lines without comments, single-spaced.
entries() { [[ ! -f $2 ]] || tr -d '\r' <"$2" | awk -v label="$1" '!/^[ \t]*(#|$)/ { $1 = $1; print label ": " $0 }'; }

# end_state: what generated catalogs can change, without headers, spacing and the order of lines that have none.
end_state() {
  local path name
  find /srv /home/{ada,bob,cy,zoe} /etc/ssh/keys \( -path /srv/repo -o -name '.bash*' -o -name .profile \) -prune -o -print 2>/dev/null |
    sort | while IFS= read -r path; do
    if [[ -f $path && ! -L $path && $path =~ (keys2?|/keys/\w+)$ ]]; then
      stat -c '%n: keys %a %U' "$path"
      entries "$path" "$path" | sort
    elif [[ -p $path ]]; then
      echo "$path: FIFO"
    else
      show "$path"
    fi
  done
  fstab | sed 's|/ | |g' | awk '{ print $1, $2, $3, $4, $5, $6 + 0, $7 + 0 }' | sort
  findmnt -rn -o TARGET,FSTYPE,FSROOT,VFS-OPTIONS | sed -n 's|^/srv|mounted: &|p' | sort
  for name in ada bob cy zoe; do
    getent passwd $name >/dev/null && echo "user: $(getent passwd $name) $(getent shadow $name | cut -d: -f2,4-) $(id -nG $name | xargs -n1 | sort | xargs)"
  done
  getent group ops dev ada bob cy | sed 's/^/group: /'
  entries hosts /etc/hosts | sort
  entries 'known hosts' /etc/ssh/ssh_known_hosts | cut -d' ' -f1-5 | sort
  entries aliases /etc/aliases | sed 's/, /,/g' | sort
  for name in root ada; do entries "cron of $name" /var/spool/cron/crontabs/$name; done
  installed alpha beta
  find /run -maxdepth 1 \( -name 'ran-*' -o -name 'running-*' \) -printf 'mark: %f\n' | sort
}
