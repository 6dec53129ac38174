# shellcheck shell=bash
# A site in a git repository, for `--repo`.

# git_site: makes /srv/site, an empty repository.
git_site() {
  export GIT_{AUTHOR,COMMITTER}_{NAME=dev,EMAIL=dev@example.test}
  git init -q -b main /srv/site
}

# commit_site [FLAG...]: commits all that is there.
commit_site() { git -C /srv/site add -A && git -C /srv/site commit -q --allow-empty -m change "$@"; }

# follow LABEL [FLAG...]: applies its site.yaml, and prints the exit code and /srv/motd.
follow() {
  local outcome
  outcome=$(apply site.yaml --repo file:///srv/site "${@:2}")
  echo "$1: ${outcome##*: }, $(cat /srv/motd 2>/dev/null || echo nothing)"
}

# motd_site TEXT: a site that copies /srv/motd from the repository.
motd_site() {
  echo "$1" >/srv/site/motd
  catalog /srv/site/site.yaml <<<'- { type: file, title: /srv/motd, parameters: { source: motd } }'
}
