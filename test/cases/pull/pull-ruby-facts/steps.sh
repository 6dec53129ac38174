small_site
pinned
served_catalog <<<'- { type: File, title: /srv/a, parameters: { content: a } }'
served pluginfacts/odd.txt <<<'odd=a+b %41 & é'
pull
jq -r .values.odd $SITE/facts.json

echo '== with Facter'
served plugins/facter/root_home.rb <<<'puts "noise"; Facter.add(:root_home) { setcode { "/root #{Puppet[:certname]}" } }'
FACTER='' pull
jq -r '.values | .root_home, .odd' $SITE/facts.json

echo '== a Deferred function sees the facts that were sent'
served plugins/facter/odd.rb <<<'Facter.add(:symbol) { setcode { File.write("/run/count", "x", mode: "a"); :enabled } }'
served_catalog <<'END'
- type: File
  title: /srv/a
  parameters: { content: { __ptype: Deferred, name: inline_epp, arguments: ["<%= $facts[symbol] %> <%= $facts[clientcert] %>"] } }
END
FACTER='' pull
show /srv/a /run/count
rm $SITE/production/plugins/facter/odd.rb
served_catalog <<<'- { type: File, title: /srv/a, parameters: { content: a } }'

echo '== without Facter, not even the cached catalog is applied'
rm /srv/a /usr/bin/facter
FACTER='' pull
log
reported
ls /srv
$TOOL facts >/dev/null 2>&1
echo "facts: exit $?"
FACTER='' pull --allow-missing-facts
said root_home.rb
