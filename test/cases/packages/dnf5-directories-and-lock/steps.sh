# Against a stand-in for dnf 5: its directories count and dnf 4's other one does not, and its lock is waited for.
rpm_package tool 1.0-1; publish_rpms
stand_in dnf5 <<'E'
[[ $* != *' install '* || -e /run/tried ]] || { touch /run/tried; echo 'Failed to obtain rpm transaction lock. Another transaction is in progress.' >&2; exit 1; }
exec /usr/bin/dnf "$@"
E
ln -s dnf5 /run/bin/dnf
mkdir -p /usr/share/dnf5/repos.d /etc/yum/repos.d
printf '[vendor]\nenabled=1\n' >/usr/share/dnf5/repos.d/vendor.repo
printf '[unread]\nenabled=0\n' >/etc/yum/repos.d/unread.repo
catalog site.yaml <<'E'
- {type: package, title: tool, parameters: {provider: dnf}}
- {type: yumrepo, title: vendor, parameters: {enabled: 0}}
- {type: yumrepo, title: unread, parameters: {enabled: 0}}
E
apply site.yaml; rpms; cat /usr/share/dnf5/repos.d/vendor.repo; ls /etc/yum.repos.d
