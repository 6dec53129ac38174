# shellcheck shell=bash
# Helpers for the cases of vcsrepo.

# release TEXT: commits TEXT as the file `version` of /srv/origin, and tags it so.
release() {
  export GIT_{AUTHOR,COMMITTER}_{NAME=dev,EMAIL=dev@example.test}
  [[ -d /srv/origin ]] || git init -q -b main /srv/origin
  (cd /srv/origin && echo "$1" >version && git add . && git commit -qm "$1" && git tag -a -m "$1" "$1")
}

# working_copy PARAMETERS: writes site.yaml, with /srv/app as a clone of $SOURCE or /srv/origin.
working_copy() { catalog site.yaml <<<"- { type: vcsrepo, title: /srv/app, parameters: { source: '${SOURCE:-/srv/origin}', $1 } }"; }
