# shellcheck shell=bash
# The units of the package, and a systemctl that needs no running manager.
# The real one enables and disables. Starting one of the agent's services runs its command with its settings.

rm -f /etc/default/catalog-agent /etc/systemd/system/*.wants/catalog-agent*
cp "$ROOT"/packaging/catalog-agent*.{service,timer} /lib/systemd/system
stand_in systemctl <<'SH'
if [[ $1 != start ]]; then
  words=()
  for word; do [[ $word == --now ]] || words+=("$word"); done
  SYSTEMD_OFFLINE=1 exec /bin/systemctl "${words[@]}"
fi
value() { sed -n "s/^$1=-\?//p" "/lib/systemd/system/$unit"; }
unit=$2
set -a
eval "$(value Environment; cat "$(value EnvironmentFile)" 2>/dev/null)"
eval "$(value ExecStart)" >>/run/journal.log 2>&1 </dev/null
SH

# unit_is NAME STATE: complains unless the unit is enabled or disabled, as given.
unit_is() { [[ $(systemctl is-enabled "$1" 2>/dev/null) == "$2" ]] || echo "$1 is not $2"; }
