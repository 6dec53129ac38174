# shellcheck shell=bash
# The account has its declared key, and a stray one in the second file that sshd reads.
cp "$ROOT/examples/compiled/catalog.json" .
useradd --create-home deploy
jq -r '.resources[].parameters | select(.key) | "\(.type) \(.key) build server"' catalog.json |
  put deploy /home/deploy/.ssh/authorized_keys
put deploy /home/deploy/.ssh/authorized_keys2 <<<'ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIMyd9c2WXtmlBSIgk6N2M45mC41O+3wVFo6m1C3RwwoE contractor'

afterwards() {
  [[ ! -e /srv/cache && -s /home/deploy/.ssh/authorized_keys2 ]] || echo 'the dry run changed the host'
}
