# shellcheck shell=bash
# Helpers for the cases that use rpm and dnf. Debian's copies keep a database of their own, which starts empty.

# rpm_package NAME [EPOCH:]VERSION-RELEASE [SPEC-LINE...]: builds a package into /srv/rpms, for $ARCH or else noarch.
# Further sections of its spec, such as %post, may be left in /run/sections.
rpm_package() {
  local version=${2#*:} epoch=()
  [[ $2 != *:* ]] || epoch=("Epoch: ${2%%:*}")
  printf '%s\n' "Name: $1" "${epoch[@]}" "Version: ${version%-*}" "Release: ${version##*-}" 'Summary: test' 'License: none' \
    "${@:3}" %description test %files >/run/package.spec
  [[ ! -e /run/sections ]] || { cat /run/sections >>/run/package.spec && rm /run/sections; }
  rpmbuild --quiet -bb --target "${ARCH:-noarch}" --define '_topdir /run/rpmbuild' --define '_rpmdir /srv/rpms' \
    --define '_buildhost localhost' --define '_build_name_fmt %%{NAME}-%%{VERSION}-%%{RELEASE}.%%{ARCH}.rpm' /run/package.spec >/dev/null
}

# publish_rpms: makes /srv/rpms dnf's only repository.
publish_rpms() {
  createrepo_c --quiet /srv/rpms
  mkdir -p /etc/yum.repos.d /etc/dnf/vars
  echo 9 >/etc/dnf/vars/releasever
  printf '%s\n' '[local]' name=local baseurl=file:///srv/rpms gpgcheck=0 metadata_expire=0 >/etc/yum.repos.d/local.repo
}

# rpms: every package in rpm's database.
rpms() { echo "rpms: $(rpm -qa --qf '%{NEVRA}\n' | sort | xargs)"; }
