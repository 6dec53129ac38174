# Types that run other programs.
# shellcheck shell=bash disable=SC2016,SC2046,SC2086
WORKLOADS+=(exec:50 users:30 groups:30 members:30 keys:500 keys_users:100 packages:10 packages_apart:3 ruby:20 archive:500
  vcsrepo:2000 posix_acl:2000)

w_exec() {
  each '  - { type: exec, title: e@, parameters: { command: /usr/bin/touch /srv/e@, unless: /usr/bin/test -e /srv/e@ } }' | resources
  three; check files "$(files /srv)" "$N"
  each '/usr/bin/test -e /srv/e@' >guards; measure '(sh, guards)' 0 sh guards
  measure '(node, guards)' 0 node -e 'for (let i = 1; i <= process.argv[1]; i++) require("child_process").spawnSync("/usr/bin/test", ["-e", `/srv/e${i}`])' "$N"
}

w_users() {
  each '  - { type: user, title: u@, parameters: { ensure: present, shell: /bin/sh, managehome: true } }' | resources
  three; check users "$(grep -c '^u[0-9]' /etc/passwd)" "$N"
  each 'useradd -m -s /bin/sh v@' >commands; measure '(useradd)' 0 sh commands
}

w_groups() {
  each '  - { type: group, title: g@ }' | resources
  three; check groups "$(grep -c '^g[0-9]' /etc/group)" "$N"
}

w_members() {
  plain_accounts; groupadd team
  echo "  - { type: group, title: team, parameters: { members: [$(each u@ | paste -sd,)] } }" | resources
  three; check members "$(getent group team | tr , '\n' | wc -l)" "$N"
}

w_keys() {
  useradd -m git
  { echo '  - { type: user, title: git, parameters: { purge_ssh_keys: true } }'
    each '  - { type: ssh_authorized_key, title: k@, parameters: { user: git, key: KEY } }'; } | with_keys | resources
  three; check keys "$(grep -c '^ssh-' ~git/.ssh/authorized_keys)" "$N"
  measure keys 0 $AGENT keys git
  echo '  - { type: user, title: git, parameters: { purge_ssh_keys: true } }' | resources
  apply purge 2; check 'keys after the purge' "$(grep -c '^ssh-' ~git/.ssh/authorized_keys)" 0
}

w_keys_users() {
  plain_accounts; each /home/u@ | xargs mkdir; each 'chown u@: /home/u@' | sh
  { echo '  - { type: resources, title: ssh_authorized_key, parameters: { purge: true, unless_system_user: true } }'
    each '  - { type: ssh_authorized_key, title: k@, parameters: { user: u@, key: KEY } }'; } | with_keys | resources
  three; check files "$(files /home -path '/home/u[0-9]*' -name authorized_keys)" "$N"
  measure keys 0 $AGENT keys
}

repository() {
  local name
  mkdir /srv/repo
  for name in $(each wide@); do
    mkdir -p "deb/$name/DEBIAN"
    printf '%s\n' "Package: $name" 'Version: 1' 'Architecture: all' 'Maintainer: none' 'Description: test' >"deb/$name/DEBIAN/control"
    dpkg-deb -Znone -b "deb/$name" "/srv/repo/$name.deb" >/dev/null
    cat "deb/$name/DEBIAN/control"
    printf 'Filename: ./%s\nSize: %s\nSHA256: %s\n\n' "$name.deb" "$(stat -c %s "/srv/repo/$name.deb")" "$(sha256sum <"/srv/repo/$name.deb" | cut -c-64)"
  done >/srv/repo/Packages
  rm -rf /etc/apt/sources.list.d/* /var/lib/apt/lists/*
  echo 'deb [trusted=yes] file:/srv/repo ./' >/etc/apt/sources.list
  apt-get -qq update 2>/dev/null
}

w_packages() {
  repository; each '  - { type: package, title: wide@ }' | resources
  three; check packages "$(dpkg -l 'wide[0-9]*' | grep -c ^ii)" "$N"
  dpkg -P $(each wide@) >/dev/null; measure '(apt-get)' 0 apt-get -qy install $(each wide@)
}

# As roles have them: each package is followed by its config file.
w_packages_apart() {
  repository
  each '  - { type: package, title: wide@ }
  - { type: file, title: /srv/wide@.conf, parameters: { content: "@", require: "Package[wide@]" } }' | resources
  three; check packages "$(dpkg -l 'wide[0-9]*' | grep -c ^ii)" "$N"
  dpkg -P $(each wide@) >/dev/null; measure '(apt-get)' 0 apt-get -qy install $(each wide@)
}

w_ruby() {
  : >/srv/conf
  each '  - { type: ini_subsetting, title: s@, parameters: { ensure: present, path: /srv/conf, section: java, setting: args@, subsetting: -Xmx, value: 1g } }' | resources
  three --ruby --modulepath /usr/share/puppet/modules; check settings "$(grep -c Xmx1g /srv/conf)" "$N"
}

w_archive() {
  make_tree /srv/from/app; tar -C /srv/from -czf /srv/app.tgz app; mkdir /srv/to /srv/plain
  echo '  - { type: archive, title: /srv/kept.tgz, parameters: { source: /srv/app.tgz, extract: true, extract_path: /srv/to, creates: /srv/to/app } }' | resources
  three; check files "$(files /srv/to)" "$N"
  measure '(tar)' 0 tar -C /srv/plain -xf /srv/app.tgz
}

w_vcsrepo() {
  make_tree /srv/from; commit_all /srv/from
  echo '  - { type: vcsrepo, title: /srv/to, parameters: { ensure: present, provider: git, source: /srv/from, revision: main } }' | resources
  three; check files "$(files /srv/to -name '*.log')" "$N"
  measure '(git clone)' 0 git clone -q /srv/from /srv/plain
}

w_posix_acl() {
  make_tree /srv/tree; cp -r /srv/tree /srv/plain
  echo '  - { type: posix_acl, title: /srv/tree, parameters: { permission: ["user:nobody:r-X"], recursive: true } }' | resources
  three; check entries "$(getfacl -Rp /srv/tree | grep -c '^user:nobody')" "$(find /srv/tree | wc -l)"
  measure '(setfacl -R)' 0 setfacl -Rm user:nobody:r-X /srv/plain
}
