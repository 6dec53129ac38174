# shellcheck shell=bash
# Runs inside the VM: what the real systemd adds to an unchanged run, for as many services as the joined roles have.
units=(bench-{1..10})
for unit in "${units[@]}"; do
  printf '[Service]\nExecStart=/bin/sleep infinity\n[Install]\nWantedBy=multi-user.target\n' >"/lib/systemd/system/$unit.service"
done
# catalog_of TYPE PARAMETERS
catalog_of() { printf '%s\n' "${units[@]}" | sed "s/.*/{\"type\": \"$1\", \"title\": \"&\", \"parameters\": {$2}}/" | paste -sd, | sed 's/.*/{"resources": [&], "edges": []}/'; }
catalog_of Service '"ensure": "running", "enable": true' >services.json
catalog_of Anchor '' >none.json
check 'the services start, and stay as they are' '2 0 10' \
  "$(apply services.json) $(apply services.json) $(systemctl is-active "${units[@]}" | grep -cx active)"
check 'the catalog without services applies' 0 "$(apply none.json)"

together() { systemctl is-active "${units[@]}" && systemctl is-enabled "${units[@]}"; }
each_alone() { for unit in "${units[@]}"; do systemctl is-active "$unit" && systemctl is-enabled "$unit"; done; }
median() {
  local _ TIMEFORMAT=%2R
  for _ in {1..7}; do { time "$@" >/dev/null 2>&1 || touch /run/failed; } 2>&1; done | sort -n | sed -n 4p
}
echo "| Agent, ten services | Agent, no service | Two calls of systemctl | Two calls for each service |
| --- | --- | --- | --- |
| $(median agent apply services.json) | $(median agent apply none.json) | $(median together) | $(median each_alone) |"
check 'every timed command succeeded' '' "$(ls /run/failed 2>/dev/null)"
