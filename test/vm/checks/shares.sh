# shellcheck shell=bash disable=SC2154
# Many NFSv3 and NFSv4 shares, changes to their options, and retiring one.
for name in s{1..12} projects builds media backups reports scratch archive-2019; do share "$name"; done
exportfs -ra

shares() {
  cat >shares.yaml <<YAML
variables: { versions: { s1: 3, s2: 3, s3: 3, s4: 3, s5: 3, s6: 3, s7: 4, s8: 4, s9: 4.1, s10: 4.1, s11: 4.2, s12: 4.2 } }
resources:
  - type: mount
    title: /srv/\${{ s.key }}
    for_each: { s: "\${{ versions }}" }
    parameters: { ensure: mounted, device: "127.0.0.1:/export/\${{ s.key }}", fstype: nfs, options: "vers=\${{ s.value }},$1" }
  - type: file
    title: /srv/\${{ s.key }}
    for_each: { s: "\${{ versions }}" }
    parameters: { ensure: directory, owner: daemon, mode: 0750 }
YAML
}
shares tcp,hard,intr,rw,bg
check 'twelve shares converge in one run' 2 "$(apply shares.yaml)"
check 'systemd is reloaded once' 1 "$(count daemon-reload)"
check 'owners reach the server' 'daemon:750' "$(stat -c %U:%a /export/s{1..12} | sort -u)"
check 'both versions are in use' 'vers=3 vers=4.1' "$(options /srv/s1 'vers=.*') $(options /srv/s9 'vers=.*')"
check 'a second run changes nothing' 0 "$(apply shares.yaml)"

shares tcp,hard,intr,rw,bg,nosuid,noatime
check 'common flags are remounted in place' '2 0' "$(apply shares.yaml) $(count '> unmounted')"
check 'and take effect' 'nosuid noatime nosuid noatime' "$(options /srv/s1 'no(suid|atime)') $(options /srv/s12 'no(suid|atime)')"
shares tcp,soft,rw,bg,timeo=77,rsize=32768
check 'options that NFS cannot remount are applied' 2 "$(apply shares.yaml)"
for name in s1 s7 s12; do
  check "and take effect on $name" 'rsize=32768 soft timeo=77' "$(options /srv/$name 'rsize=.*|soft|timeo=.*|nosuid')"
done
check 'and are no drift afterwards' 0 "$(apply shares.yaml)"
sed -i 's/vers=.*timeo=77/&,retrans=5/' shares.yaml
check 'an option that the kernel overrules fails' '6 12' "$(apply shares.yaml) $(count 'retrans=5 is not in effect')"
check 'and goes on failing, with nothing unmounted' '4 0' "$(apply shares.yaml) $(count '> unmounted')"
sed -i 's/retrans=5/&,nosharecache/' shares.yaml
check 'and the hint works' '2 0 retrans=5' "$(apply shares.yaml) $(count 'not in effect') $(options /srv/s7 'retrans=.*')"
mount -o remount,ro /srv/s2
check 'a share remounted by hand is put right' '2 rw' "$(apply shares.yaml) $(options /srv/s2 'r[ow]')"

share left; share right; exportfs -ra
pair() { catalog pair.yaml <<<"- { type: mount, title: /srv/left, parameters: { ensure: mounted, device: '127.0.0.1:/export/left$1', fstype: nfs, options: '$2' } }
- { type: mount, title: /srv/right, parameters: { ensure: mounted, device: '127.0.0.1:/export/right', fstype: nfs, options: vers=3 } }"; }
pair '' vers=3; apply pair.yaml >/dev/null
pair / vers=3
check 'a slash after the export changes nothing' 0 "$(apply pair.yaml)"
pair '' vers=3,ro
check 'one share goes read-only without its neighbour' '2 ro 0' "$(apply pair.yaml) $(options /srv/left 'r[ow]') $(touch /srv/right/a; echo $?)"
check 'findmnt accepts the lines' 0 "$(findmnt --verify 2>&1 | grep -c '\[E\]')"

mkdir -p /srv/nas/archive-2019
echo 'nas.example.test:/export/archive-2019 /srv/nas/archive-2019 nfs hard 0 0' >>/etc/fstab
mount /srv/nas/archive-2019 2>/dev/null
echo precious >/srv/nas/archive-2019/data
example=/usr/share/doc/catalog-agent/examples/nfs-shares.yaml
check 'the NFS example converges' '2 0' "$(apply "$example") $(apply "$example")"
check 'the retired share is gone from here' '0 0' "$(grep -c archive-2019 /etc/fstab) $(find /srv/nas -maxdepth 1 -name 'archive*' | wc -l)"
check 'and its data is intact on the server' precious "$(cat /export/archive-2019/data)"

catalog retire.yaml <<<"- { type: mount, title: [/srv/left, /srv/right, $(printf '/srv/s%s,' {1..12}) $(printf '%s,' /srv/nas/*)], parameters: { ensure: absent } }"
check 'all are retired' '2 0' "$(apply retire.yaml) $(findmnt -nt nfs,nfs4 | wc -l)"
