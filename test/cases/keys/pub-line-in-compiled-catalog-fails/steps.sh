# Puppet refuses a key with whitespace in it, so in a compiled catalog a .pub line fails.
useradd -m ada
jq --arg line "ssh-ed25519 $A ada@laptop" '(.resources[] | select(.type == "Ssh_authorized_key").parameters.key) = $line' \
  ../keys-no-lockout/site.json >site.json
apply site.json; said 'base64 field alone'; show /home/ada/.ssh
