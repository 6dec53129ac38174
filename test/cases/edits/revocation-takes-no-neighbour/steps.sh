# A revocation goes ahead of a partial failure. What requires it is still skipped, though it edits the same file.
printf '%s\n' '[main]' 'a = 1' >/srv/app.ini
echo "old ssh-ed25519 $A" >/srv/known
catalog site.yaml <<END
- { type: ini_setting, title: part, parameters: { path: /srv/app.ini, section: main, ensure: absent } }
- { type: sshkey, title: old, parameters: { type: ssh-ed25519, ensure: absent, target: /srv/known, require: 'Ini_setting[part]' } }
- { type: sshkey, title: new, parameters: { type: ssh-ed25519, key: $B, target: /srv/known, require: 'Sshkey[old]' } }
END
apply site.yaml; keys /srv/known
