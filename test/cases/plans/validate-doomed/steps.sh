# What fails on every host fails `validate`, with its line. What a host may supply does not.
mkdir -p files/tree modules/m/files; touch files/here modules/m/files/here
catalog bad.yaml <<END
  - { type: ssh_authorized_key, title: short, parameters: { user: root, key: ${A:0:50} } }
  - { type: ssh_authorized_key, title: option, parameters: { user: root, key: $A, options: no-pti } }
  - { type: sshkey, title: db, parameters: { key: $A } }
  - { type: file, title: /srv/a, parameters: { source: files/nope } }
  - { type: file, title: /srv/b, parameters: { source: [files/nope, "puppet:///modules/m/nope"] } }
  - { type: file, title: /srv/c, parameters: { ensure: directory, source: files/here } }
  - { type: file, title: /srv/d, parameters: { ensure: directory, purge: true } }
  - { type: concat_file, title: /srv/e }
  - { type: concat_fragment, title: e, parameters: { target: /srv/e, source: files/nope } }
  - { type: package, title: app, parameters: { source: files/app.deb } }
  - { type: user, title: ada, parameters: { uid: 2500 } }
  - { type: user, title: bob, parameters: { uid: 2500 } }
  - { type: group, title: one, parameters: { gid: 2500 } }
  - { type: group, title: two, parameters: { gid: 2500 } }
  - { type: cron, title: job, parameters: { command: /bin/true, environment: 'MAILTO="ops' } }
  - { type: host, title: db, parameters: { ip: 10.0.0.01 } }
END
catalog good.yaml <<END
  - { type: file, title: /srv/a, parameters: { source: [files/nope, files/here] } }
  - { type: file, title: /srv/b, parameters: { source: [files/nope, /opt/nope] } }
  - { type: file, title: /srv/c, parameters: { source: "puppet:///modules/m/here" } }
  - { type: file, title: /srv/d, parameters: { ensure: absent, source: files/nope } }
  - { type: file, title: $PWD/files/made, parameters: { content: x } }
  - { type: file, title: /srv/e, parameters: { source: files/made } }
  - { type: exec, title: /usr/bin/make, parameters: { creates: $PWD/build } }
  - { type: file, title: /srv/f, parameters: { source: build/app } }
  - { type: user, title: ada, parameters: { uid: 2500 } }
  - { type: user, title: bob, parameters: { uid: 2500, allowdupe: true } }
  - { type: user, title: eve, parameters: { uid: 2500, ensure: absent } }
END
$TOOL validate bad.yaml good.yaml --modulepath modules >$LOG 2>&1; echo "exit $?"
log 'Error|Warning|valid' | sed -E 's/^(Error: [^ ]+ [^ ]+\]):.*/\1/'
$TOOL validate good.yaml
