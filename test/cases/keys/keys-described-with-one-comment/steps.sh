# Two keys with one comment are both described, so a purge under that catalog keeps both.
useradd -m ada; printf 'ssh-ed25519 %s me\n' "$A" "$B" | put ada /home/ada/.ssh/authorized_keys
$TOOL resource ssh_authorized_key | jq '.resources += [{type: "User", title: "ada", parameters: {purge_ssh_keys: true}}]' >purge.json
apply purge.json; keys /home/ada/.ssh/authorized_keys
