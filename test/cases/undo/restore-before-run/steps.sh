# One copy a path and run, with the owner and mode from before the run; a file that the run made has none.
useradd -m ada; echo "ssh-ed25519 $A old" | put ada /home/ada/.ssh/authorized_keys
echo 'a = 1' >/srv/app.ini; chmod 600 /srv/app.ini
catalog site.yaml <<END
  - { type: file, title: /srv/app.ini, parameters: { owner: ada, mode: 644 } }
  - { type: ini_setting, title: [a, b], parameters: { path: /srv/app.ini, setting: a, value: 2 } }
  - { type: file_line, title: c, parameters: { path: /srv/app.ini, line: c = 3 } }
  - { type: file, title: /srv/new, parameters: { content: "1\n", replace: false } }
  - { type: file_line, title: d, parameters: { path: /srv/new, line: "2" } }
  - { type: user, title: ada, parameters: { purge_ssh_keys: true } }
  - { type: ssh_authorized_key, title: new, parameters: { user: ada, key: $B } }
END
apply site.yaml
for path in /srv/app.ini /srv/new /home/ada/.ssh/authorized_keys; do echo "$path: $($TOOL restore --list 2>&1 | grep -cF $path) kept"; done
$TOOL restore /srv/app.ini --to /srv/copy >/dev/null; show /srv/copy /srv/app.ini
$TOOL restore /home/ada/.ssh/authorized_keys >/dev/null; keys /home/ada/.ssh/authorized_keys
