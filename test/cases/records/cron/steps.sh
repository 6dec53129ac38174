# expected.txt was recorded from Puppet 7.23.
# Jobs that Puppet wrote are found by name, unnamed ones by what they do. The rest stay.
printf '%s\n' '# mine' '1 1 * * * /bin/mine' '# Puppet Name: kept fields' 'A=b' '5 4 * * 1 /bin/old' \
  '# Puppet Name: retired' 'GONE=1' '* * * * * /bin/retired' '7 * * * * /bin/adopted' '# Puppet Name: to special' '1 2 * * * /bin/x' | crontab -
apply site.json
for user in root daemon; do crontab -u $user -l | grep -vE '^# (HEADER|Puppet Name: adopted)'; stat -c '%a %U:%G' /var/spool/cron/crontabs/$user; done
apply site.json
