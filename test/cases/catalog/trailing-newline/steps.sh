# expected.txt was recorded from Puppet 7.23.
# A value that ends in a newline, as one from a file or a heredoc does, is taken without it wherever Puppet takes it.
echo first >/srv/lines; echo 'AuthorizedKeysFile /srv/keys' >/etc/ssh/sshd_config.d/keys.conf
apply stripped.json
crontab -l | grep -vE '^(#|$)'; show /srv/app.ini
apply stripped.json
apply written.json
crontab -u daemon -l | grep -vE '^(#|$)'; show /srv/lines; keys /srv/keys
