# A signed repository comes before packages, but after the one that it needs. A failed refresh stays owed.
deb tool 1; deb helper 1; publish; cp -r /srv/repo /srv/vendor
rm /srv/repo/tool*; publish; rm /srv/vendor/helper*
mkdir /run/site; cd /run/site; export GNUPGHOME=/run/site/gpg; mkdir -m 700 gpg
gpg -q --batch --passphrase '' --quick-gen-key vendor ed25519 sign 2>/dev/null; gpg --export --armor >vendor.asc
sign() { (cd /srv/vendor; printf 'Date: %s\nSHA256:\n %s %s Packages\n' "$(date -Ru)" "$(sha256sum <Packages | cut -c-64)" "$(stat -c %s Packages)" | gpg --clearsign >InRelease); }
cat >site.yaml <<'YAML'
include: { library: apt_repository }
variables: { state: present }
resources:
  - { type: package, title: tool }
  - { type: package, title: unwanted, virtual: true }
  - type: apt_repository
    title: vendor
    parameters: { ensure: "${{ state }}", url: "file:/srv/vendor", suites: ./, key_source: vendor.asc, pin: 600, pin_packages: tool, require: "Package[helper]" }
  - { type: package, title: helper }
YAML
apply site.yaml --noop
apply site.yaml; installed helper tool
sign; apply site.yaml; installed tool; apply site.yaml
apt-cache policy tool | grep -o '\*\*\* .*'
apply site.yaml --var state=absent; find /etc/apt -name 'vendor.*'
undo; $TOOL enable >/dev/null; apply site.yaml
cp -r /run/site /run/other; $TOOL diff site.yaml /run/other/site.yaml --detailed-exitcodes >/dev/null; echo "diff: $?"
echo >>/run/other/vendor.asc; $TOOL diff site.yaml /run/other/site.yaml --detailed-exitcodes >/dev/null; echo "diff: $?"
