# Ordinary option lists: each mounts, settles, and is adopted without a line.
disk a; mkdir -p /srv/{m,src}
try() {
  : >/etc/fstab
  catalog site.yaml <<<"- {type: mount, title: /srv/m, parameters: {ensure: mounted, device: '$1', fstype: $2, options: '$3'}}"
  local r; r=$({ apply site.yaml; apply site.yaml; : >/etc/fstab; apply site.yaml; apply site.yaml; } | awk '{print $NF}' | xargs)
  echo "$2: $r"
  umount /srv/m
}
try /srv/a.img ext4 defaults,noatime,nodiratime,barrier=0,data=writeback,user_xattr,acl,errors=remount-ro
try /srv/a.img ext4 users,exec,lazytime,dirsync,sync,commit=0,discard
try /srv/a.img ext4 ro,noload,nofail
try /srv/a.img auto usrquota,grpquota,data=journal,relatime
try tmpfs tmpfs rw,nosuid,nodev,noexec,strictatime,size=10%,nr_inodes=400k,mode=1777,uid=daemon,gid=daemon
try tmpfs tmpfs size=1000000,noatime,nodiratime,mode=0700,inode64
try proc proc nosuid,nodev,noexec,hidepid=2,gid=adm
try devpts devpts gid=5,mode=0620,newinstance,ptmxmode=0666
try hugetlbfs hugetlbfs mode=1770,gid=5,pagesize=2M
try /srv/src none rbind,ro,rslave,nosuid
try /srv/src none bind,strictatime
try /srv/src fuse.bindfs allow_other,force-user=daemon,noatime
try 'bindfs#/srv/src' fuse ro,perms=0644:a+X
try tmpfs tmpfs 'x-gvfs-name=My notes'
