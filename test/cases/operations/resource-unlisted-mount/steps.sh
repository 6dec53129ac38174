# What `agent resource` prints of a mount that fstab does not list applies with no change.
$TOOL resource mount /proc >/run/state.json; jq -c '.resources[].parameters' /run/state.json
apply /run/state.json; fstab
