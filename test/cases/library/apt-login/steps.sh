# A login is in one file that only root reads, whether or not the URL is marked as secret.
printf '#!/bin/sh\n' >/usr/local/bin/apt-get; chmod +x /usr/local/bin/apt-get; cd /run
repository() {
  printf '%s\n' 'include: { library: apt_repository }' 'resources:' \
    "- { type: apt_repository, title: v, parameters: { key: -----BEGIN PGP PUBLIC KEY BLOCK-----, suites: a, pin: 1, $1 } }" >site.yaml
  $TOOL apply site.yaml --show-diff >out 2>&1; echo "exit $?, shown $(grep -c hush out)"
  find /etc/apt -name 'v.*' ! -name v.asc -printf '%f %m\n' | sort | xargs; grep -rl hush /etc/apt
}
repository 'url: "http://me:hush%40+:@example.test:81/deb"'; cat /etc/apt/auth.conf.d/v.conf; grep URIs /etc/apt/sources.list.d/v.sources
repository 'ensure: absent'
repository 'url: !sensitive "https://hush@example.test/"'; cat /etc/apt/auth.conf.d/v.conf; rm /etc/apt/auth.conf.d/v.conf
repository 'url: !sensitive "https://example.test/hush"'
