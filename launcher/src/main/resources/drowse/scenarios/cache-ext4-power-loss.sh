#!/bin/sh
# What was synced on ext4 is there after a loss of power, and so is all that came before an S3.
# cache-loss: all
# tools: ext4
set -e
[ -e /sys/fs/ext4 ] || drowse skip "the kernel lacks CONFIG_EXT4_FS"
drowse check "the cache" "$(cat /sys/block/nvme0n1/queue/write_cache)" is "write back"
mkfs.ext4 -q -E lazy_itable_init=0,lazy_journal_init=1 /dev/nvme0n1 32M
mkdir disk
mount -t ext4 /dev/nvme0n1 disk

# The drive leaves the bus first, so that the kernel cannot write anything more.
lose_power() {
  drowse ctl fault add do=drop-off,times=1
  echo 1 >"$DROWSE_DEVICE/remove"
  umount disk
  drowse ctl power-cycle
  drowse rescan
  mount -t ext4 /dev/nvme0n1 disk || drowse fail "ext4 does not mount after a loss of power"
}

survives() {
  lose_power
  cmp -s data "disk/$1" || drowse fail "a loss of power took $2"
}

new_data() {
  head -c 262144 /dev/urandom >data
}

# A new file needs the journal, whose commit is an FUA write; an overwrite needs only a Flush.
new_data
dd if=data of=disk/a bs=64k conv=fsync 2>/dev/null
survives a "a file that fsync had covered"

new_data
dd if=data of=disk/a bs=64k conv=notrunc 2>/dev/null
sync -d disk/a
survives a "an overwrite that fdatasync had covered"

new_data
cp data disk/new
mv disk/new disk/b
sync
survives b "a renamed file that sync had covered"

new_data
echo 0 >/sys/power/sync_on_suspend
dd if=data of=disk/b bs=64k conv=notrunc oflag=direct 2>/dev/null
drowse expect dirty-bytes at-least 256K
drowse suspend deep 1
dd if=disk/b bs=64k iflag=direct 2>/dev/null | cmp -s - data || drowse fail "S3 took completed writes"
