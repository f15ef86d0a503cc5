#!/bin/sh
# s2idle and S3 wait for the writes that are under way, and all of them verify.
# profile: slow-media.toml
set -e
for mode in s2idle deep; do
  drowse mark busy
  # Only s2idle leaves the queues running. Its write must outlast a slow guest's way into suspend.
  [ $mode = deep ] || drowse ctl fault add on=io:0x01,times=1,do=hold-completion,until=10s
  # fio queues 2 s of writes at once, so they outlast the freezing of fio itself.
  drowse ctl fault add on=io:0x01,times=1,do=slow:8x,until=2s
  fio --name=verify --filename=/dev/nvme0n1 --direct=1 --ioengine=libaio --iodepth=32 \
    --rw=randwrite --bs=128k --size=4M --verify=crc32c --randrepeat=0 --output=fio.log &
  load=$!
  drowse expect events 'fault fired' --since busy --within 1min
  drowse suspend $mode 1
  wait $load || drowse fail "fio failed: $(cat fio.log)"
  drowse expect bytes-read at-least 4M --since busy
done
drowse expect-no-log 'timeout|I/O error'
