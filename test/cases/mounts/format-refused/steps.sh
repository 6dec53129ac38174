# Whatever an image holds, it is not formatted, forced or not. Nor is one that the options name.
cd /srv || exit
truncate -s 4M {swap,dos,both,blank,log}.img; chmod 600 swap.img; mkswap -q swap.img; mkfs.ext2 -q log.img; mkfs.ext2 -q both.img
printf '\x55\xaa' | dd of=dos.img bs=1 seek=510 conv=notrunc status=none
dd if=swap.img of=both.img bs=1 skip=4086 seek=4086 count=10 conv=notrunc status=none
echo precious >text.img; truncate -s 4M text.img
cksum ./*.img >/run/before
for name in swap dos both text missing; do
  echo "- { type: filesystem, title: /srv/$name.img, parameters: { fs_type: ext4, options: -F -F } }"
done | catalog site.yaml
cat >>site.yaml <<'END'
- { type: filesystem, title: /srv/blank.img, parameters: { fs_type: ext4, options: -J device=/srv/log.img } }
- { type: filesystem, title: /srv/log.img, parameters: { ensure: absent } }
- { type: mount, title: /srv/m, parameters: { ensure: mounted, device: /srv/both.img, fstype: ext2, options: loop } }
END
apply site.yaml
said 'swap.img as ext4: it holds swap'; said 'it holds a partition table (dos)'; said 'will not format /srv/both.img'
said 'a file with other data'; said 'missing.img does not exist'; said "log.img, which 'options' names"; said 'not removing the ext2'
cksum ./*.img | diff /run/before - && echo untouched; mounted /srv/m
