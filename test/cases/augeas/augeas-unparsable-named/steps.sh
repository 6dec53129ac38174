# An edit fails if Augeas cannot parse a file that it names through a variable.
mkdir -p /etc/sysctl.d
printf 'net.ipv4.ip_forward = 1\nthis is not parseable\n' >/etc/sysctl.d/60-bad.conf
catalog one.yaml <<'E'
- {type: augeas, title: a, parameters: {changes: ["defvar d /files/etc/sysctl.d", "rm $d/60-bad.conf/net.ipv4.ip_forward"]}}
E
apply one.yaml
said 60-bad.conf
