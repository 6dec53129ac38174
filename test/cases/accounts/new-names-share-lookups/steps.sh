# Forty new accounts share their questions to NSS, and one that a command gives to NSS meanwhile is still found there.
mkdir -p /var/lib/extrausers
{
  for i in {1..40}; do echo "- { type: user, title: new$i }"; done
  echo '- { type: exec, title: /bin/sh /run/join }'
  echo '- { type: user, title: dora }'
} | catalog site.yaml
cat >/run/join <<'END'
sed -i -E 's/^(passwd|group|shadow):.*/& extrausers/' /etc/nsswitch.conf
echo 'dora:x:5100:5100::/home/dora:/bin/sh' >/var/lib/extrausers/passwd
END
stand_in getent <<<'echo "$*" >>/run/asked; exec /usr/bin/getent "$@"'
apply site.yaml
echo "new accounts: $(grep -c '^new[0-9]' /etc/passwd), local ones named dora: $(grep -c ^dora: /etc/passwd)"
(($(grep -c new /run/asked) <= 10)) && echo 'at most ten questions about them'
