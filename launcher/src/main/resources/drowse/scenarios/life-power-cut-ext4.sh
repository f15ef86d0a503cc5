#!/bin/sh
# When machine and drive lose power with no warning, ext4 keeps what was synced and stays sound.
# cache-loss: random
# tools: ext4
# size: 64M
# profile: large-blocks.toml
set -e
[ -e /sys/fs/ext4 ] || drowse skip "the kernel lacks CONFIG_EXT4_FS"
content() {
  seq "$1" 20000
}

if [ "$DROWSE_BOOT" = 1 ]; then
  # ext4 needs its 1 KiB superblock written whole, which only a larger block promises.
  mkfs.ext4 -q /dev/nvme0n1
  mount -t ext4 /dev/nvme0n1 /mnt
  for file in 1 2 3 4; do
    content $file | dd of=/mnt/new conv=fsync 2>/dev/null
    mv /mnt/new /mnt/synced-$file
    sync /mnt
  done
  # These reach the drive's cache and no further, so the cut has something to take.
  dd if=/dev/urandom of=/mnt/unsynced bs=64k count=16 oflag=direct 2>/dev/null
  drowse mark cut
  drowse reboot --power-cut
fi

drowse expect unsafe-shutdowns is 1 --since cut
mount -t ext4 /dev/nvme0n1 /mnt || drowse fail "ext4 does not mount after the cut"
drowse expect-log 'EXT4-fs.*recovery complete'
for file in 1 2 3 4; do
  content $file | cmp - /mnt/synced-$file || drowse fail "a synced file was lost or changed"
done
umount /mnt
e2fsck -fn /dev/nvme0n1 >fsck.log 2>&1 || drowse fail "e2fsck found damage: $(cat fsck.log)"
