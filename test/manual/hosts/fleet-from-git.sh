# shellcheck shell=bash
# web1, in a clone of an empty repository. A directory plays the server, and fixed dates give the commits fixed ids.
hostname web1
rm -rf /etc/shop.conf /etc/gitconfig /etc/catalog-agent
HOME=$(mktemp -d)
export GIT_{AUTHOR,COMMITTER}_{NAME=alice,EMAIL=alice@example.com,DATE=2027-01-01T12:00:00Z}
git config --system init.defaultBranch main
git config --system url./srv/git/.insteadOf https://git.example.com/
git init -q --bare /srv/git/ops/site.git
git init -q && git remote add origin https://git.example.com/ops/site.git
mkdir ~/.ssh && ssh-keygen -q -t ed25519 -N '' -f ~/.ssh/id_ed25519

# timer [SETTING...]: a run with the settings that the page gives the timer.
timer() {
  local settings
  mapfile -t settings < <(grep -oE '^CATALOG\w*=.*|CATALOG_ALLOWED_SIGNERS=[a-z/_-]+' "$ROOT/docs/guides/fleet-from-git.md")
  env "${settings[@]}" "$@" sh -c "agent apply \$CATALOG" >/dev/null 2>&1
}

afterwards() {
  sed -i s/8080/9090/ hosts/web1.yaml && git commit -qam unsigned && git push -q origin main
  ! timer || echo 'an unsigned commit did not fail the run'
  git commit -S -q --allow-empty -m signed && git push -q origin main
  timer CATALOG_REF=stable && grep -q 8080 /etc/shop.conf || echo 'a host on stable did not stay behind'
  timer && grep -q 9090 /etc/shop.conf || echo 'a host on main did not follow it'
}
