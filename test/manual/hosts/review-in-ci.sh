# shellcheck shell=bash
# A machine with the package's examples, and no identity.
HOME=$(mktemp -d)
export GIT_{AUTHOR,COMMITTER}_{NAME=alice,EMAIL=alice@example.com}
rm -rf /etc/catalog-agent /usr/share/doc/catalog-agent
mkdir -p /usr/share/doc/catalog-agent && cp -r "$ROOT/examples" /usr/share/doc/catalog-agent

afterwards() {
  echo 'roles: [wbe]' >site/data/hosts/web01.yaml
  ! site/review.sh main >/run/review 2>&1 && grep -qi wbe /run/review || echo 'a misspelt role passed the review'
}
