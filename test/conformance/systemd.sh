# shellcheck shell=bash
# Helpers for the cases that use services. The VM's checks put the same questions to the real systemd.

# stand_in_systemd: the real systemctl works offline on unit files, and files in /run/units play the running manager.
# NAME holds a unit's state, NAME.started the state that a start leaves, and NAME.show more properties.
# While NAME.limit exists, the unit has hit its start limit. Each call is noted in /run/calls.
stand_in_systemd() {
  mkdir -p /run/systemd/system /run/units
  stand_in systemctl <<'SH'
echo "$*" >>/run/calls
unit=/run/units/${*: -1}
state_of() { cat "$1" 2>/dev/null || echo inactive; }
case $1 in
  is-active)
    for name in "${@:3}"; do state_of "/run/units/$name"; done | tee /run/answers
    grep -qx active /run/answers || exit 3
    ;;
  show) echo "ActiveState=$(state_of "$unit")"; cat "$unit.show" 2>/dev/null || true ;;
  reload) grep -qx active "$unit" ;;
  reset-failed) rm -f "$unit.limit"; ! grep -qsx failed "$unit" || echo inactive >"$unit" ;;
  start | restart) [[ ! -e $unit.limit ]] || exit 1; cp "$unit.started" "$unit" 2>/dev/null || echo active >"$unit" ;;
  stop) echo inactive >"$unit" ;;
  daemon-reload) ;;
  *) SYSTEMD_OFFLINE=1 exec /bin/systemctl "$@" ;;
esac
SH
}

# unit_file NAME [INSTALL-LINE...]: a package's unit, which has an [Install] section if there are lines for it.
unit_file() {
  local body=('[Service]' ExecStart=/bin/true)
  [[ $1 != *.socket ]] || body=('[Socket]' ListenDatagram=6969)
  printf '%s\n' "${body[@]}" ${2:+'[Install]'} "${@:2}" >"/lib/systemd/system/$1"
}

# unit_links PATTERN: the links in /etc/systemd/system with such a name.
unit_links() { echo "links: $(find /etc/systemd/system -type l -name "$1" -printf '%P\n' | sort | xargs | grep . || echo none)"; }

# job_calls: the starts, stops, restarts and reloads since the last call.
job_calls() { echo "jobs: $(sed -nE 's/^(start|stop|restart|reload) -- /\1:/p' /run/calls | xargs | grep . || echo none)"; : >/run/calls; }
