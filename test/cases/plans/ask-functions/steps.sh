# A function's value is applied as it was shown, unless it waits for a resource that changes. Ruby's types take part.
without_facts 'preprocess_deferred = false'
mkdir /srv/entries; echo shown >/run/value; echo old >/run/token
cat >site.pp <<'END'
file { '/srv/a': content => Deferred('file', ['/run/value']) }
file { '/run/token': content => "new\n" } -> file { '/srv/b': content => Deferred('file', ['/run/token']) }
entry { 'first': ensure => present, value => 'one' }
END
on_terminal "$TOOL apply site.pp --ask --modulepath $PWD/../../../conformance/modules"; asked
said 'called again after earlier changes, for File[/srv/b]'; ls /srv/entries
echo unseen >/run/value; press 'yes\n'; ended yes; show /srv/a /srv/b; ls /srv/entries
