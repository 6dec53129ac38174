# shellcheck shell=bash disable=SC2016 # apt expands these itself
# For building a Debian system with mmdebstrap, from wherever this machine takes its packages.

# shellcheck source=/dev/null
own_release() { (. /etc/os-release && echo "$VERSION_CODENAME"); }

# apt_sources RELEASE: the lines of its sources.list. Only this machine's own release gets the updates too.
apt_sources() {
  local own sources
  own=$(own_release)
  if [[ $1 == "$own" ]]; then
    sources=$(apt_indexes 'deb $(REPO_URI) $(RELEASE) main')
  else
    sources=$(apt_indexes "deb \$(REPO_URI) $1 main" "Codename: $own")
  fi
  [[ -n $sources ]] || { echo "No Debian package source is known; run 'apt-get update' first." >&2; return 1; }
  echo "$sources"
}
apt_indexes() { apt-get indextargets --format "$@" 'Component: main' 'Origin: Debian' 'Created-By: Packages' | sort -u; }

apt_proxy() { apt-config dump | grep -E '^Acquire::https?::' || echo '// no proxy'; }
