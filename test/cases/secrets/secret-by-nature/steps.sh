# Private keys, password hashes and an fstab with a password never show, wherever they are and whatever edits them.
ssh-keygen -q -t ed25519 -N '' -f /srv/deploy; body=$(sed -n 3p /srv/deploy)
echo 'ada:$apr1$hushsalt$0123456789abcdefghijkl' >/srv/users
echo '//nas/share /mnt cifs noauto,password=hush-cifs 0 0' >/etc/fstab
printf '%s\n' 'TOKEN=hush-token' >/srv/vars
catalog site.yaml <<'END'
  - { type: file, title: /srv/deploy, parameters: { content: gone } }
  - { type: file_line, title: user, parameters: { path: /srv/users, line: "bob:x" } }
  - { type: file_line, title: note, parameters: { path: /etc/fstab, line: "# managed" } }
  - { type: augeas, title: broken, parameters: { incl: /srv/vars, lens: Shellvars.lns, changes: set TOKEN/bad/deeper 1 } }
END
apply site.yaml --show-diff; said hush; said 'could not make the changes'
echo "lines of the key: $(grep -cF "$body" $LOG)"
