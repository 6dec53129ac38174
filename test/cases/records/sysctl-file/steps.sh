# The lines of settings, and a later file that would override one at boot. The kernel is shared, so nothing is applied.
file=/etc/sysctl.d/60-site.conf
printf '%s\n' '# mine' '#vm.swappiness=60' $'net/ipv4/tcp_rmem=1\t2  3' '-kernel.panic=1' '# fs.old: why' 'fs.old = 1' 'kernel.panic = 2' >$file
common="apply: false, target: $file"
catalog site.yaml <<END
- { type: sysctl, title: vm.swappiness, parameters: { value: 10, comment: a database, $common } }
- { type: sysctl, title: net.ipv4.tcp_rmem, parameters: { val: 1 2 3, $common } }
- { type: sysctl, title: kernel/panic, parameters: { value: 5, $common } }
- { type: sysctl, title: fs.old, parameters: { ensure: absent, $common } }
- { type: sysctl, title: net/ipv4/conf/eth0.7/rp_filter, parameters: { value: 1, $common } }
END
predicts site.yaml; apply site.yaml; cat $file
echo 'vm/swappiness = 1' >/usr/lib/sysctl.d/70-vendor.conf
apply site.yaml; said '/usr/lib/sysctl.d/70-vendor.conf is read later'
echo '- { type: file, title: /etc/sysctl.d/70-vendor.conf, parameters: { target: /dev/null } }' >>site.yaml
apply site.yaml
